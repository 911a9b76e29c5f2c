// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-rate-law.h"

#include <algorithm>

namespace ns3::hdr
{

RateLaw
MakeFixedLaw(double ratePps)
{
    return [ratePps](const SinkView&, std::vector<double>& ratesPps) {
        std::fill(ratesPps.begin(), ratesPps.end(), ratePps);
    };
}

} // namespace ns3::hdr
