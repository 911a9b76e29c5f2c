// SPDX-License-Identifier: GPL-2.0-only
#include "plan-command.h"

#include <stdexcept>

namespace ns3::hdr::cli
{

void
RunPlanCommand(const PlanOptions&, std::ostream&, std::ostream&)
{
    throw std::runtime_error("this build has no network reader");
}

} // namespace ns3::hdr::cli
