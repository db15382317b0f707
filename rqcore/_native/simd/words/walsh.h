/* In-place Walsh-Hadamard transforms modulo 2^LANE_BITS. Included once per lane width. */
#define lane PASTE(PASTE(uint, LANE_BITS), _t)
#define v_add PASTE(v_add, LANE_BITS)
#define v_sub PASTE(v_sub, LANE_BITS)
#define LANES (VEC_BYTES / sizeof(lane))

/* Transform 2^bits rows, `stride` apart, in each of their first `width` columns. The width is a
 * multiple of 16. */
static void PASTE(walsh_rows, LANE_BITS)(lane *data, int bits, size_t stride, size_t width)
{
    const lane *end = data + (stride << bits);
    size_t gap = stride;
    if (bits & 1) {
        for (lane *row = data; row < end; row += 2 * gap)
            for (lane *p = row; p < row + width; p += LANES) {
                vec a = v_load(p), b = v_load(p + gap);
                v_store(p, v_add(a, b));
                v_store(p + gap, v_sub(a, b));
            }
        gap *= 2;
    }
    for (; gap < stride << bits; gap *= 4)
        for (lane *group = data; group < end; group += 4 * gap)
            for (lane *row = group; row < group + gap; row += stride)
                for (lane *p = row; p < row + width; p += LANES) {
                    vec a = v_load(p), b = v_load(p + gap);
                    vec c = v_load(p + 2 * gap), d = v_load(p + 3 * gap);
                    vec ab = v_add(a, b), ba = v_sub(a, b), cd = v_add(c, d), dc = v_sub(c, d);
                    v_store(p, v_add(ab, cd));
                    v_store(p + gap, v_add(ba, dc));
                    v_store(p + 2 * gap, v_sub(ab, cd));
                    v_store(p + 3 * gap, v_sub(ba, dc));
                }
}

/* Transform 2^bits consecutive values. */
static void PASTE(walsh, LANE_BITS)(lane *data, int bits)
{
    const size_t size = (size_t)1 << bits;
    if (bits > 12) { /* finish each part while it is in the first-level cache */
        for (size_t part = 0; part < size; part += 4096)
            PASTE(walsh, LANE_BITS)(data + part, 12);
        PASTE(walsh_rows, LANE_BITS)(data, bits - 12, 4096, 4096);
        return;
    }
    if (size < LANES) {
        for (size_t gap = 1; gap < size; gap *= 2)
            for (size_t i = 0; i < size; i++)
                if (!(i & gap)) {
                    lane a = data[i], b = data[i + gap];
                    data[i] = a + b;
                    data[i + gap] = a - b;
                }
        return;
    }
    /* Inside a vector, the upper lane of each pair negates itself: -x = (x ^ -1) - (-1). */
    const int inner = VEC_BITS - lowest_bit(sizeof(lane));
    vec upper[4];
    for (int level = 0; level < inner; level++) {
        lane signs[LANES];
        for (size_t i = 0; i < LANES; i++)
            signs[i] = (lane)0 - (lane)(i >> level & 1);
        upper[level] = v_load(signs);
    }
    for (size_t i = 0; i < size; i += LANES) {
        vec v = v_load(data + i);
        UNROLL
        for (int level = 0; level < inner; level++)
            v = v_add(v_exchange(v, sizeof(lane) << level),
                      v_sub(v_xor(v, upper[level]), upper[level]));
        v_store(data + i, v);
    }
    PASTE(walsh_rows, LANE_BITS)(data, bits - inner, LANES, LANES);
}

#undef lane
#undef v_add
#undef v_sub
#undef LANES
#undef LANE_BITS
