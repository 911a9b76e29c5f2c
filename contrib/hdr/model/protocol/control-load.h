// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CONTROL_LOAD_H
#define HDR_CONTROL_LOAD_H

#include "../energy/radios.h"

#include "ns3/hdr-controller.h"

namespace ns3::hdr
{

/// How long the last report of a period takes on the ideal radio. Throws InputError if that leaves
/// no time for the broadcast.
double GetReportTimeS(const Plan& plan, double hopDelayS, double periodS);

/// The constants of the sink, for relays like the one with the smallest store on any path.
/// Throws InputError if they cannot work.
ControlParameters ResolveControl(const ControlSettings& settings,
                                 const Plan& plan,
                                 const Radios& radios);

/// How control traffic reaches the relays.
struct ControlMedium
{
    uint16_t mtu = UINT16_MAX;
    /// On 802.15.4 every frame is really heard: broadcasts, acknowledgements and neighbours'
    /// reports.
    bool contended = false;
};

/// Tells each relay what a period of control traffic costs it, so that it can doze to afford it.
void ScheduleDozing(const Network& network,
                    const Plan& plan,
                    const Radios& radios,
                    const ControlMedium& medium,
                    double periodS,
                    double share);

} // namespace ns3::hdr

#endif
