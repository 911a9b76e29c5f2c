// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SIMD_H
#define HDR_SIMD_H

// For the few loops over all relays that take most of a run's time. Where the build defines
// HDR_USE_SIMD, they handle several relays with each instruction. The results are the same, bit for
// bit.

#include <cmath>
#include <vector>

#if defined(HDR_USE_SIMD) && !defined(__clang__) // Clang wants the attribute on declarations too.
#define HDR_PRAGMA(text) _Pragma(#text)
/// Before a loop whose turns are independent. It takes the clauses of OpenMP's `simd`.
#define HDR_SIMD(...) HDR_PRAGMA(omp simd __VA_ARGS__)
/// Before a function that holds or calls such loops. With all that it calls in its own file, it is
/// then compiled for newer processors too.
#define HDR_SIMD_FUNCTION __attribute__((target_clones("avx2", "default"), flatten))
#else
#define HDR_SIMD(...)
#define HDR_SIMD_FUNCTION
#endif

namespace ns3::hdr
{

/// Unlike std::min and std::max they return no reference, which would keep a loop from SIMD.
constexpr double
Least(double a, double b)
{
    return a < b ? a : b;
}

constexpr double
Greatest(double a, double b)
{
    return a > b ? a : b;
}

/// Infinite if there are none.
inline double
FindLeast(const std::vector<double>& values)
{
    const double* first = values.data();
    double least = HUGE_VAL;
    HDR_SIMD(reduction(min : least))
    for (size_t i = 0; i < values.size(); ++i)
    {
        least = Least(least, first[i]);
    }
    return least;
}

/// At least 0.
inline double
FindGreatest(const std::vector<double>& values)
{
    const double* first = values.data();
    double greatest = 0;
    HDR_SIMD(reduction(max : greatest))
    for (size_t i = 0; i < values.size(); ++i)
    {
        greatest = Greatest(greatest, first[i]);
    }
    return greatest;
}

} // namespace ns3::hdr

#endif
