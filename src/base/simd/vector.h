/* A vector of doubles as wide as the instruction set that this file is compiled for. */
#ifndef ICS_BASE_SIMD_VECTOR_H
#define ICS_BASE_SIMD_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(ICS_SIMD_AVX512)
#include <immintrin.h>
#define LANES 8
#define KERNEL(name) ics_##name##_avx512
#define KERNEL_SET_NAME "avx512"
#elif defined(ICS_SIMD_AVX2)
#include <immintrin.h>
#define LANES 4
#define KERNEL(name) ics_##name##_avx2
#define KERNEL_SET_NAME "avx2"
#else
#define LANES 2
#define KERNEL(name) ics_##name##_portable
#define KERNEL_SET_NAME "portable"
#endif

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")

typedef double vec __attribute__((vector_size(8 * LANES), may_alias));
typedef int64_t mask __attribute__((vector_size(8 * LANES)));
typedef uint64_t bits __attribute__((vector_size(8 * LANES)));

INLINE vec splat(double x)
{
    return x - (vec){0};
}

/* Keeps a loaded value in a register, where the compiler would load it again for each use. */
INLINE vec in_register(vec x)
{
#if LANES > 2
    __asm__("" : "+v"(x));
#endif
    return x;
}

INLINE vec choose(mask where, vec then, vec otherwise)
{
    return (vec)((where & (mask)then) | (~where & (mask)otherwise));
}

INLINE vec vabs(vec x)
{
    return (vec)((mask)x & INT64_MAX);
}

/* x with its sign flipped where sign is negative */
INLINE vec flip_sign(vec x, vec sign)
{
    return (vec)((mask)x ^ ((mask)sign & INT64_MIN));
}

/* The first `left` lanes, and zeros after them. */
INLINE vec load(const double *from, size_t left)
{
    vec x = {0};
    if (__builtin_expect(left >= LANES, 1)) {
        memcpy(&x, from, sizeof x);
        return x;
    }
#if LANES == 8
    return _mm512_maskz_loadu_pd((__mmask8)((1U << left) - 1), from);
#elif LANES == 4
    return _mm256_maskload_pd(from, (__m256i)((mask){0, 1, 2, 3} < (int64_t)left));
#else
    x[0] = from[0];
    return x;
#endif
}

INLINE void store(double *to, size_t left, vec x)
{
    if (__builtin_expect(left >= LANES, 1)) {
        memcpy(to, &x, sizeof x);
        return;
    }
#if LANES == 8
    _mm512_mask_storeu_pd(to, (__mmask8)((1U << left) - 1), x);
#elif LANES == 4
    _mm256_maskstore_pd(to, (__m256i)((mask){0, 1, 2, 3} < (int64_t)left), x);
#else
    to[0] = x[0];
#endif
}

/* vmin and vmax give b when either is NaN. */
#if LANES == 8
#define vsqrt(x) ((vec)_mm512_sqrt_pd(x))
#define vmin(a, b) ((vec)_mm512_min_pd(a, b))
#define vmax(a, b) ((vec)_mm512_max_pd(a, b))
#define any(where) (_mm512_movepi64_mask((__m512i)(where)) != 0)
#elif LANES == 4
#define vsqrt(x) ((vec)_mm256_sqrt_pd(x))
#define vmin(a, b) ((vec)_mm256_min_pd(a, b))
#define vmax(a, b) ((vec)_mm256_max_pd(a, b))
#define any(where) (_mm256_movemask_pd((__m256d)(where)) != 0)
#else
INLINE vec vsqrt(vec x)
{
    return (vec){sqrt(x[0]), sqrt(x[1])};
}

INLINE vec vmin(vec a, vec b)
{
    return choose(a < b, a, b);
}

INLINE vec vmax(vec a, vec b)
{
    return choose(a > b, a, b);
}

INLINE bool any(mask where)
{
    return where[0] | where[1];
}
#endif

INLINE double sum_lanes(vec x)
{
#if LANES == 8
    return _mm512_reduce_add_pd(x);
#elif LANES == 4
    return (x[0] + x[2]) + (x[1] + x[3]);
#else
    return x[0] + x[1];
#endif
}

/* Transposes a square of LANES vectors. */
INLINE void transpose(vec *v)
{
#define INTERLEAVE(distance, low, high)                           \
    UNROLL for (int i = 0; i < LANES; i++) if (!(i & (distance))) \
    {                                                             \
        const vec a = v[i], b = v[i + (distance)];                \
        v[i] = SHUFFLE(a, b, LIST low);                           \
        v[i + (distance)] = SHUFFLE(a, b, LIST high);             \
    }
#define LIST(...) __VA_ARGS__
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (mask){__VA_ARGS__})
#endif
#if LANES == 8
    INTERLEAVE(1, (0, 8, 2, 10, 4, 12, 6, 14), (1, 9, 3, 11, 5, 13, 7, 15))
    INTERLEAVE(2, (0, 1, 8, 9, 4, 5, 12, 13), (2, 3, 10, 11, 6, 7, 14, 15))
    INTERLEAVE(4, (0, 1, 2, 3, 8, 9, 10, 11), (4, 5, 6, 7, 12, 13, 14, 15))
#elif LANES == 4
    INTERLEAVE(1, (0, 4, 2, 6), (1, 5, 3, 7))
    INTERLEAVE(2, (0, 1, 4, 5), (2, 3, 6, 7))
#else
    INTERLEAVE(1, (0, 2), (1, 3))
#endif
}

#endif
