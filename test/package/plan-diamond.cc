// SPDX-License-Identifier: GPL-2.0-only
// Uses the installed planner alone. Two relays side by side carry a flow of 2.

#include "ns3/hdr-plan.h"

#include <iostream>

int
main()
{
    ns3::hdr::Network diamond;
    diamond.names = {"s", "a", "b", "t"};
    diamond.links = {{0, 1}, {0, 2}, {1, 3}, {2, 3}};
    diamond.sink = 3;
    diamond.sources = {0};

    const ns3::hdr::Plan plan = ns3::hdr::MakePlan(diamond);
    std::cout << "total flow " << plan.totalFlow << '\n';
    return plan.totalFlow == 2 ? 0 : 1;
}
