"""All that imports numba. It is loaded only when the cache lacks something."""
