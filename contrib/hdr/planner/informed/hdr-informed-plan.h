// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_INFORMED_PLAN_H
#define HDR_INFORMED_PLAN_H

#include "ns3/hdr-ceilings.h"

namespace ns3::hdr
{

/// Two paths for each source, with the best attainable rates that a search of a fixed number of
/// steps finds. Flows are delivered pkt/s. The plan has no cuts, and is not proven optimal.
///
/// Given a `start`, it makes a shorter search from those paths, and is no worse than they are, up
/// to 0.01%. A source that only relays with nothing to spend could serve has the flow 0, and keeps
/// the paths of `start` or else gets its shortest. Throws InputError as MakePlan does.
Plan MakeInformedPlan(const Network& network, const EnergyBudget& budget, const Plan& start = {});

} // namespace ns3::hdr

#endif
