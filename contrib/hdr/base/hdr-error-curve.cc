// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-error-curve.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr
{

double
OqpskDeliveryRatio(double snrDb, uint32_t frameBytes)
{
    constexpr int SYMBOLS = 16;
    const double snr = std::pow(10, snrDb / 10);
    double signedBinomial = -SYMBOLS; // (-1)^k times 16 choose k
    double sum = 0;
    for (int k = 2; k <= SYMBOLS; ++k)
    {
        signedBinomial = -signedBinomial * (SYMBOLS - k + 1) / k;
        sum += signedBinomial * std::exp(20 * snr * (1.0 / k - 1));
    }
    const double bitErrorRate = std::clamp(8.0 / 15 / SYMBOLS * sum, 0.0, 0.5);
    return std::pow(1 - bitErrorRate, 8.0 * frameBytes);
}

} // namespace ns3::hdr
