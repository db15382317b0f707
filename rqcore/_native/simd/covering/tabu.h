/* Tabu search for a word far from a code.
 *
 * The energy of a word is the sum of decay^distance over all codewords. One Walsh-Hadamard
 * transform of the terms tells, for every coordinate, how the energy is shared among the symbols
 * that the codewords have there; the energy after each possible move follows from those shares.
 * The search makes the best move, uphill if need be, and freezes that coordinate for a while.
 */

INLINE uint64_t next_random(rq_tabu *search)
{
    search->random = search->random * 6364136223846793005u + 1442695040888963407u;
    return search->random >> 33;
}

INLINE uint8_t socle_of(const rq_tabu *search) { return (uint8_t)(1 << (search->symbol_bits - 1)); }

/* Set `symbols` to what each codeword holds at a coordinate. */
static void list_symbols(rq_tabu *search, size_t coordinate)
{
    const uint32_t *columns = search->columns + coordinate * search->symbol_bits;
    uint8_t *symbols = search->symbols;
    symbols[0] = 0;
    for (int row = 0; row < search->dimension; row++) {
        const size_t half = (size_t)1 << row;
        uint8_t symbol = 0;
        for (int bit = 0; bit < search->symbol_bits; bit++)
            symbol |= (uint8_t)((columns[bit] >> row & 1) << bit);
        for (size_t x = 0; x < half; x++)
            symbols[half + x] = symbols[x] ^ symbol;
    }
}

static void add_distances(rq_tabu *search, uint8_t value, int32_t sign)
{
    const size_t size = (size_t)1 << search->dimension;
    const uint8_t *symbols = search->symbols, far = value ^ socle_of(search);
    const uint8_t twice = (uint8_t)search->socle_twice;
    int32_t *distances = search->distances;
    for (size_t x = 0; x < size; x++)
        distances[x] += (int8_t)(sign * ((symbols[x] != value) + (twice & (symbols[x] == far))));
}

/* The best new symbol at a coordinate, and by how much it raises the energy. */
static double best_symbol(const rq_tabu *search, size_t coordinate, uint8_t *symbol)
{
    const int bits = search->symbol_bits, size = 1 << bits;
    const uint32_t *columns = search->columns + coordinate * bits;
    const uint8_t held = search->word[coordinate], socle = socle_of(search);
    uint32_t sums[256];
    uint64_t shares[256];
    sums[0] = 0;
    shares[0] = search->spectrum[0];
    for (int i = 1; i < size; i++) {
        sums[i] = sums[i & (i - 1)] ^ columns[lowest_bit(i)];
        shares[i] = (uint64_t)(int64_t)(int32_t)search->spectrum[sums[i]];
    }
    walsh64(shares, bits);
    /* Against a symbol at distance 1, an equal one multiplies a term by 1 + equal, and one at
     * distance 2 by 1 + far. */
    const double equal = 1 / search->decay - 1, far = search->socle_twice ? search->decay - 1 : 0;
    const double at_held = shares[held] / (1 + equal), at_far = shares[held ^ socle] / (1 + far);
    const double now = equal * at_held + far * at_far;
    double best = equal * at_far + far * at_held;
    *symbol = held ^ socle;
    for (int other = 0; other < size; other++) {
        const double energy = equal * (int64_t)shares[other] + far * (int64_t)shares[other ^ socle];
        if (energy < best && other != held && other != (held ^ socle)) {
            best = energy;
            *symbol = (uint8_t)other;
        }
    }
    return (best - now) / size;
}

/* Make `moves` moves, or stop once `best_distance` reaches `goal`. */
static void tabu_run(rq_tabu *search, int64_t moves, int32_t goal)
{
    const size_t size = (size_t)1 << search->dimension, length = search->length;
    const int32_t *distances = search->distances;
    uint32_t *spectrum = search->spectrum, terms[64];
    double term = (double)(1u << (30 - search->dimension)); /* keeps the energy below 2^31 */
    for (int i = 0; i < 64; i++, term *= search->decay)
        terms[i] = (uint32_t)term;
    for (;; search->move++) {
        int32_t nearest = INT32_MAX;
        for (size_t x = 0; x < size; x++)
            nearest = distances[x] < nearest ? distances[x] : nearest;
        if (nearest > search->best_distance) {
            search->best_distance = nearest;
            memcpy(search->best_word, search->word, length);
        }
        if (search->best_distance >= goal || moves-- == 0)
            return;
        for (size_t x = 0; x < size; x++)
            spectrum[x] = terms[distances[x] - nearest < 63 ? distances[x] - nearest : 63];
        walsh32(spectrum, search->dimension);

        /* Starting at a random coordinate breaks ties. */
        size_t at = next_random(search) % length, chosen = at;
        uint8_t symbol = search->word[at] ^ 1;
        double best = HUGE_VAL;
        for (size_t seen = 0; seen < length; seen++, at = at + 1 < length ? at + 1 : 0) {
            if (search->frozen_until[at] > search->move)
                continue;
            uint8_t candidate = search->word[at] ^ 1;
            double rise;
            if (search->symbol_bits == 1) /* flip the bit that most of the energy agrees with */
                rise = (2 * search->word[at] - 1) * (int32_t)spectrum[search->columns[at]];
            else
                rise = best_symbol(search, at, &candidate);
            if (rise < best) {
                best = rise;
                chosen = at;
                symbol = candidate;
            }
        }
        list_symbols(search, chosen);
        add_distances(search, search->word[chosen], -1);
        add_distances(search, symbol, 1);
        search->word[chosen] = symbol;
        search->frozen_until[chosen] =
            search->move + 2 + (int64_t)(next_random(search) % (uint64_t)search->tenure);
    }
}
