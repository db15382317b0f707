/* The inner loop of the search by information sets. */

INLINE size_t scan_as(int q, const uint64_t *table, size_t stride, size_t limbs, size_t begin,
                      size_t end, const uint64_t *word, uint64_t limit, uint32_t *hits)
{
    const uint64_t tops = symbol_tops(q);
    const vec bound = v_splat64(limit + 1), first = v_splat64(word[0]);
    size_t found = 0;
    for (size_t at = begin; at < end; at += VEC_LIMBS) {
        vec weights = v_splat64(0);
        for (size_t limb = 0; limb < limbs; limb++) {
            vec x = v_xor(v_load(table + limb * stride + at), limb ? v_splat64(word[limb]) : first);
            weights = v_add64(weights, v_popcount64(q ? v_nonzero(x, tops) : x));
        }
        for (uint64_t light = v_less64(weights, bound); light; light &= light - 1)
            if (at + lowest_bit(light) < end)
                hits[found++] = (uint32_t)(at + lowest_bit(light));
    }
    return found;
}

/* List the entries from `begin` to `end` that differ from `word` in at most `limit` symbols of
 * 2^q bits. Limb i of entry j is table[i * stride + j]; seven entries past `end` may be read. */
static size_t scan(int q, const uint64_t *table, size_t stride, size_t limbs, size_t begin,
                   size_t end, const uint64_t *word, uint64_t limit, uint32_t *hits)
{
    if (q == 0 && limbs == 1)
        return scan_as(0, table, stride, 1, begin, end, word, limit, hits);
    if (q == 0)
        return scan_as(0, table, stride, limbs, begin, end, word, limit, hits);
    return scan_as(q, table, stride, limbs, begin, end, word, limit, hits);
}
