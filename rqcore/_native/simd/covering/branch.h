/* Depth-first search under many linear constraints at once, a vector of constraints per step.
 *
 * The variable at depth d has the options first_option[d] to first_option[d + 1] - 1. Choosing one
 * takes its losses from the slack of every row, and a negative slack ends the branch.
 */

INLINE int survives(const int16_t *slack, const int16_t *losses, int16_t *left, size_t row,
                    size_t rows)
{
    for (; row < rows; row += RQ_BRANCH_ROWS) {
        vec signs = v_splat64(0);
        UNROLL
        for (size_t i = 0; i < RQ_BRANCH_ROWS; i += VEC_BYTES / 2) {
            const vec rest = v_sub16(v_load(slack + row + i), v_load(losses + row + i));
            v_store(left + row + i, rest);
            signs = v_or(signs, rest);
        }
        if (v_any(signs, v_splat64(symbol_tops(4))))
            return 0;
    }
    return 1;
}

/* Go on for at most `nodes` nodes. The choices of each branch that reaches `leaf` go to `found`,
 * and their number is returned. The search is over when `depth` falls below `root`. */
static size_t branch(rq_branch *search, int64_t nodes, int32_t *found, size_t capacity)
{
    const size_t rows = search->rows;
    int32_t *choice = search->choice;
    int depth = search->depth;
    size_t count = 0;
    while (depth >= search->root && count < capacity && nodes-- > 0) {
        const int32_t option = search->first_option[depth] + ++choice[depth];
        int16_t *slack = search->slack + depth * rows;
        if (option == search->first_option[depth + 1]) {
            depth--;
        } else if (survives(slack, search->losses + option * rows, slack + rows,
                            search->first_row[depth], rows)) {
            if (depth + 1 < search->leaf)
                choice[++depth] = -1;
            else
                memcpy(found + search->leaf * count++, choice, search->leaf * sizeof *choice);
        }
    }
    search->depth = depth;
    return count;
}
