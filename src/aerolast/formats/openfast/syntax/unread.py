"""Why the settings that no reader asks for make no difference to the result."""

import re
from functools import lru_cache

from aerolast.basics.notes import NoteKind
from aerolast.formats.openfast.syntax.lines import Line, canonical, unquoted

# Regular expressions for canonical keywords, separated by spaces.
_REASONS = {
    "belongs to OpenFAST's numerical methods; Aerolast has its own": r"""
        dt dtaero dtbeam sddeltat method intmethod integrationmethod modcoupling interporder
        numcrctn rhoinf convtol maxconviter dt_ujac ujacsclfact indtoler maxiter quasistaticinit
        quadrature refine n_fact load_retries nrmax stop_tol tngt_stf_\w+ order_elem sttcsolve
        ndiv cbmod guyanloadcorrection bldnodes twrnodes abortlevel flookup analysis_type""",
    "concerns OpenFAST's own messages and files": r"""
        echo sumprint sttstime chkpttime outfilefmt tabdelim outs?fmt outfile tstart decfact wrvtk
        vtk_\w+ outcbmodes outfemmodes outcosm outall sssum outswtch outdec nmoutputs bldnd_\w+
        outlist\w* nblouts bloutnd ntwouts twoutnd ncimu[xyz]n""",
    "concerns OpenFAST's linearisation": r"""
        linearize calcsteady trim\w+ twr_kdmp bld_kdmp n?lin\w+ rotstates frozenwake""",
    "concerns rotors under water": r"""
        patm pvap cavitcheck buoyancy volhub hubcenbx volnac naccenb fluiddepth incol_cpmin""",
    "describes a run's sea, or has no effect with this deck's switches": r"""
        wtrdens waterdepth wtrdpth msl2swl wave\w+ wv\w+ curr\w+ constwavemod crest\w+ mcfd
        nwave(elev|kin) [xy]_halfwidth z_depth seastsum hdsum njoutputs joutlst
        n\w*coef\w*""",
    "concerns potential flow, which this deck does not have": r"""
        n?exctn\w+ rdtn\w+ nbody\w* wamitulen nadddof mndrift newmanapp diffqtf sumqtf
        add(f0|clin|blin|bquad)""",
    "has no effect with this deck's airfoil tables": "kinvisc spdsound re ctrl userprop",
    "has no effect with this rotor's hub": r"teet\w+ undsling delta3 hubiner_teeter",
    "has no effect with this damper's mode": r"""
        stc_\w+ use_f_tbl nkinpst [lb]_[xy] area_\w+ headlosscoeff_[xy] rho_[xy] prescribed\w+""",
    "concerns noise, which is not computed": "compaa aa_inputfile bl_file",
    "the airfoil's shape is not needed": "nondimarea numcoords relthickness",
    "belongs to an airfoil model that is not used here": r"""
        eta_e s[1-4] k[0-3] k1_hat t_v0 t_vl b5 st_sh filtcutoff [ab][12] t_p t_f0""",
    "describes a run, or has no effect with this deck's switches": r"""
        tmax dt_out comp\w+ \w*file\w* \w+dof\d? oopdefl ipdefl blpitchf?\d azimuth azimb1up
        rotspeed nacyaw\w* ttdsp\w+ ptfm\w+ shftgagl n(tw|bl)gages \w+gagnd nnodeouts outnd
        pbriner\d blpiner\d tipmass\d m_\w+ sig_v2? omgcut dttor\w+ sectavg\w* skew\w+ tiploss
        hubloss tanind [at]idrag dbemt_mod tau1_const ua_?mod ua\w+rad nac(area|cd|dragac) n_modes
        zeta pcmode tpcon pit\w+ tpitmans\d vscontrl gen\w+ spdgenon timgeno[nf] vs_\w+ sig_\w+
        tec_\w+ t?hssbr\w+ ycmode tycon t?yaw\w+ afc_\w+ dll_\w+ bpcutoff ptch\w+ gain_om
        propagationdir vflowang hwindspeed refht\w* plexp\w* reflength [nd][xyz] scalemethod
        sf[xyz] sigmaf[xyz] uref\w* windprofile z0 xoffset numpulsegate pulsespacing numbeam
        focaldistance[xyz] rotorapexoffsetpos measurementinterval lidradialvel considerhubmotion
        nwindvel windv[xyz]ilist rayleighdamp guyandampsize jdampings nmodes n\w*propsets\w* ncosms
        (bld|tw)\w+sh\d (bld|twr)\w+dmp\d \w+sttunr\d act\w+ pitch[jkc] precone[23] tiprad
        ureflid initposition\w*""",
}
_TITLE_LINE = 2  # "1.5 MW baseline" looks like a setting
_OFF = re.compile(r"[-+]?[0.]+([ed][-+]?\d+)?|\.?f(alse)?\.?|none|unused|", re.IGNORECASE)
_PATTERNS = {reason: re.compile("|".join(words.split())) for reason, words in _REASONS.items()}


def unread_fate(line: Line, *, repeated: bool) -> tuple[NoteKind, str, str]:
    """The kind, the reason and the advice. What is unknown and switched on may change a load."""
    keyword, values = line.setting or ("", [""])
    if repeated:
        return "ignored", "repeated; the first counts", ""
    if reason := _reason(canonical(keyword)):
        return "ignored", reason, ""
    if line.number == _TITLE_LINE:
        return "ignored", "the file's title", ""
    if _OFF.fullmatch(unquoted(values[0])):
        return "ignored", "not a setting that Aerolast knows, but switched off", ""
    text = "is not a setting that Aerolast knows, so it has no effect"
    return "warning", text, "Check its spelling, and that the run does not depend on it"


@lru_cache(maxsize=1024)
def _reason(keyword: str) -> str | None:
    return next((why for why, pattern in _PATTERNS.items() if pattern.fullmatch(keyword)), None)
