// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_ALLOWANCE_H
#define HDR_ALLOWANCE_H

#include "hdr-rate-law.h"

namespace ns3::hdr
{

/// A store between its two margins.
struct Holding
{
    double heldJ = 0;
    double roomJ = 0;
    bool servesDemands = false; ///< See SinkView.
};

/// The steady power that a relay may spend from `timeS` on. docs/forecast.md gives the method.
double FindAllowanceW(const HarvestForecast& forecast,
                      const RelayHardware& relay,
                      const Holding& holding,
                      double timeS,
                      const ForecastConstants& constants);

} // namespace ns3::hdr

#endif
