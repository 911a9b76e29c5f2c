// SPDX-License-Identifier: GPL-2.0-only
#include "simd.h"

#include <cmath>

namespace ns3::hdr
{

HDR_SIMD_FUNCTION double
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

HDR_SIMD_FUNCTION double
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
