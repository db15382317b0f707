#include "kernels.h"

extern const rq_kernels rq_portable, rq_avx2, rq_avx512, rq_neon;

const rq_kernels *rq_supported_kernels(int index)
{
    const rq_kernels *sets[3];
    int count = 0;
#if defined(RQ_X86)
    /* The built-in also asks whether the operating system saves the wide registers. */
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt") &&
        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")) {
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
            sets[count++] = &rq_avx512;
        sets[count++] = &rq_avx2;
    }
#elif defined(RQ_NEON)
    sets[count++] = &rq_neon;
#endif
    sets[count++] = &rq_portable;
    return index < count ? sets[index] : NULL;
}
