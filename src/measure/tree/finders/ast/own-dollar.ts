/** Stands in a pattern for a `$` that ast-grep must not see, and the grammar must. Unicode keeps it for such uses. */
export const OWN_DOLLAR = '\ufdd0'
