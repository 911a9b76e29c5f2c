// SPDX-License-Identifier: GPL-2.0-only
#include "movement.h"

#include "ns3/mobility-model.h"
#include "ns3/simulator.h"

#include <iostream>
#include <memory>
#include <utility>

namespace ns3::hdr
{

namespace
{

void
CheckPlace(std::shared_ptr<bool> warned,
           uint32_t node,
           Vector start,
           Ptr<const MobilityModel> model)
{
    const bool moves = !*warned && (CalculateDistance(model->GetPosition(), start) > 0 ||
                                    model->GetVelocity().GetLength() > 0);
    if (moves && !std::exchange(*warned, true))
    {
        std::cerr << "hdr: warning: node " << node << " moves at " << Simulator::Now().GetSeconds()
                  << " s, but tags keep the links that they were installed with, at any distance. "
                     "To break a link, add a Fault with a peer\n";
    }
}

void
WatchPlaces(NodeContainer nodes)
{
    const auto warned = std::make_shared<bool>(false);
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        if (const auto model = (*node)->GetObject<MobilityModel>())
        {
            const auto check =
                MakeBoundCallback(&CheckPlace, warned, (*node)->GetId(), model->GetPosition());
            check(model);
            model->TraceConnectWithoutContext("CourseChange", check);
        }
    }
}

} // namespace

// A script may place its nodes at any time before the simulation starts.
void
WarnOfMovement(const NodeContainer& nodes)
{
    Simulator::ScheduleNow(&WatchPlaces, nodes);
}

} // namespace ns3::hdr
