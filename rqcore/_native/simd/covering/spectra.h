/* A search for an integer function on F2^bits whose Walsh coefficients lie within bounds.
 *
 * A node (level, start) is the function on the 2^level points from `start`. If G and H are the
 * spectra of its halves, its own is G + H followed by G - H. So bounds on it give bounds on G, and
 * each G gives bounds on H. Every node has its own 2^level entries in `low`, `high` and `value`, so
 * going back to an earlier point undoes nothing. */

#define AT(level, start) (((size_t)(level) << search->bits) + (start))
#define NODE(level, start) (search->nodes + ((((size_t)1 << search->bits) + (start)) >> (level)))

enum { EVEN = 1, ODD = 2, EITHER = 3 }; /* sets of parities */

INLINE int16_t lesser(int16_t a, int16_t b) { return a < b ? a : b; }
INLINE int16_t greater(int16_t a, int16_t b) { return a > b ? a : b; }

/* Whether a node's bounds admit a word whose number of ones has the given parity.
 *
 * Each one changes each coefficient by 2, so the parity fixes all coefficients modulo 4. They must
 * also meet Parseval's identity, and add up to a multiple of the value at the first point. */
INLINE int admits(const rq_spectra *search, int level, size_t start, int parity, int rounds)
{
    const rq_spectrum_node *node = NODE(level, start);
    const int16_t columns = (int16_t)node->columns, *plain = search->plain + AT(level, start);
    int16_t *__restrict low = search->low + AT(level, start);
    int16_t *__restrict high = search->high + AT(level, start);
    int32_t least_energy = 0, most_energy = 0, least_sum = 0, most_sum = 0;
    int16_t gaps = 0;
    for (size_t a = 0; a < (size_t)1 << level; a++) {
        const int16_t residue = plain[a] + 2 * parity;
        int16_t from = greater(low[a], -columns), to = lesser(high[a], columns);
        from += (residue - from) & 3;
        to -= (to - residue) & 3;
        if (rounds)
            low[a] = from, high[a] = to;
        gaps |= to - from;
        const int16_t near = greater(greater(from, -to), lesser(residue & 3, -residue & 3));
        const int16_t far = greater(to, -from);
        least_energy += near * near;
        most_energy += far * far;
        least_sum += from;
        most_sum += to;
    }
    return gaps >= 0 && least_energy <= node->most_energy << level &&
           most_energy >= node->least_energy << level &&
           least_sum <= search->most[start] * (1 << level) &&
           most_sum >= search->least[start] * (1 << level);
}

/* Keep those of a set of parities that a node admits, and round its bounds to suit them. */
INLINE int tighten(const rq_spectra *search, int level, size_t start, int parities)
{
    rq_spectrum_node *node = NODE(level, start);
    if (parities == EITHER)
        parities = !admits(search, level, start, 0, 0) ? ODD
                   : admits(search, level, start, 1, 0) ? EITHER : EVEN;
    node->parities = parities;
    if (parities != EITHER)
        return admits(search, level, start, parities == ODD, 1);
    const int16_t columns = (int16_t)node->columns;
    int16_t *__restrict low = search->low + AT(level, start);
    int16_t *__restrict high = search->high + AT(level, start);
    for (size_t a = 0; a < (size_t)1 << level; a++) {
        low[a] = greater(low[a] + ((low[a] ^ columns) & 1), -columns);
        high[a] = lesser(high[a] - ((high[a] ^ columns) & 1), columns);
    }
    return 1;
}

/* Bound the half at `start` of a node one level up: G from the node, or H from the node and G. */
INLINE int bound_half(const rq_spectra *search, int level, size_t start)
{
    const size_t size = (size_t)1 << level, parent = AT(level + 1, start & ~size);
    const int16_t *low = search->low + parent, *high = search->high + parent;
    int16_t *__restrict from = search->low + AT(level, start);
    int16_t *__restrict to = search->high + AT(level, start);
    int parities = NODE(level + 1, start)->parities;
    if (start & size) {
        const int16_t *g = search->value + AT(level, start - size);
        if (parities != EITHER && (NODE(level, start - size)->columns - g[0]) & 2)
            parities ^= EITHER;
        for (size_t a = 0; a < size; a++) {
            from[a] = greater(low[a] - g[a], g[a] - high[size + a]);
            to[a] = lesser(high[a] - g[a], g[a] - low[size + a]);
        }
    } else {
        const int16_t most_h = (int16_t)NODE(level, start + size)->columns;
        parities = most_h ? EITHER : parities;
        for (size_t a = 0; a < size; a++) { /* the bounds have one parity, so the means are whole */
            from[a] = greater((int16_t)(low[a] + low[size + a]) / 2,
                              greater(low[a], low[size + a]) - most_h);
            to[a] = lesser((int16_t)(high[a] + high[size + a]) / 2,
                           lesser(high[a], high[size + a]) + most_h);
        }
    }
    return tighten(search, level, start, parities);
}

/* Work out the spectra of the nodes that end where this one does. */
INLINE void complete(const rq_spectra *search, int level, size_t start)
{
    for (; start >> level & 1; level++) {
        const size_t size = (size_t)1 << level;
        start -= size;
        const int16_t *g = search->value + AT(level, start), *h = g + size;
        int16_t *__restrict whole = search->value + AT(level + 1, start);
        for (size_t a = 0; a < size; a++) {
            whole[a] = g[a] + h[a];
            whole[size + a] = g[a] - h[a];
        }
    }
}

/* Go down from a node to the next point that holds a column, and return it: 2^bits if there is
 * none, and -1 if a bound fails on the way. The spectrum of a node without columns stays 0. */
INLINE int descend(const rq_spectra *search, int level, size_t start)
{
    while (!(start >> search->bits)) {
        if (!bound_half(search, level, start))
            return -1;
        if (!NODE(level, start)->columns) {
            complete(search, level, start);
            start += (size_t)1 << level;
            level = lowest_bit(start);
        } else if (!level--) {
            break;
        }
    }
    return (int)start;
}

/* As `descend`, from a point whose value is chosen, or from the root if `point` is -1. */
INLINE int advance(const rq_spectra *search, int point)
{
    int level = search->bits - 1;
    if (point >= 0) {
        complete(search, 0, (size_t)point);
        level = lowest_bit((uint64_t)point + 1);
    } else if (!tighten(search, search->bits, 0, search->parity ? ODD : EVEN)) {
        return -1;
    }
    return descend(search, level, (size_t)(point + 1));
}

#define FIRST_VALUE(point) greater(search->low[point], search->least[point])
#define LAST_VALUE(point) lesser(search->high[point], search->most[point])

/* Try at most `tries` more values. */
static int spectra_run(rq_spectra *search, int64_t tries)
{
    while (tries-- > 0) {
        const int point = search->point;
        if (point >= 0 && (search->value[point] += 2) > LAST_VALUE(point)) {
            search->point = search->previous[point];
        } else {
            const int next = advance(search, point);
            if (next == 1 << search->bits)
                return RQ_SPECTRUM_FOUND;
            if (next >= 0) {
                search->previous[next] = point;
                search->point = next;
                search->value[next] = FIRST_VALUE(next) - 2;
            }
        }
        if (search->point < 0)
            return RQ_SPECTRUM_NONE;
    }
    return RQ_SPECTRUM_UNDECIDED;
}

/* Knuth's estimate of the tries of a whole search: follow random paths for about `tries` tries,
 * and let each stand for all that it might have been. It spoils a search that has begun. */
static double spectra_estimate(const rq_spectra *search, int64_t tries, uint64_t random)
{
    double total = 0, paths = 0;
    for (; tries-- > 0; paths++) {
        double weight = 1;
        for (int point = advance(search, -1); point >= 0 && point < 1 << search->bits;) {
            int16_t chosen = 0;
            uint32_t survivors = 0;
            for (int16_t value = FIRST_VALUE(point); value <= LAST_VALUE(point); value += 2) {
                search->value[point] = value;
                random = random * 6364136223846793005 + 1442695040888963407;
                if (advance(search, point) >= 0 && (random >> 32) * ++survivors >> 32 == 0)
                    chosen = value;
                total += weight;
                tries--;
            }
            total += weight; /* for going back */
            weight *= survivors;
            search->value[point] = chosen;
            point = survivors ? advance(search, point) : -1;
        }
    }
    return total / paths;
}

#undef FIRST_VALUE
#undef LAST_VALUE
#undef AT
#undef NODE
