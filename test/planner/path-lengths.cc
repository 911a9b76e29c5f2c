// SPDX-License-Identifier: GPL-2.0-only
// The lengths of paths on synthetic fields in which every tag reports.
#include "ns3/hdr-informed-plan.h"
#include "ns3/hdr-topology.h"

#include <algorithm>
#include <cmath>
#include <gtest/gtest.h>

namespace ns3::hdr::test
{
namespace
{

Network
SensingField(size_t nodes, double meanDegree, uint64_t seed)
{
    const double sideM = std::sqrt(M_PI * static_cast<double>(nodes) / meanDegree);
    Network network = MakeRandomField(nodes, sideM, sideM, 1, seed);
    Roles roles;
    roles.sinkRule = Roles::SinkRule::CENTRE;
    roles.sensing = {"all"};
    AssignRoles(network, roles);
    return network;
}

/// The hops that the farthest node needs.
size_t
Radius(const Network& network)
{
    const auto neighbours = ListNeighbours(network.names.size(), network.links);
    std::vector<size_t> hops(neighbours.size());
    std::vector<NodeIndex> queue{network.sink};
    for (size_t i = 0; i < queue.size(); ++i)
    {
        for (NodeIndex node : neighbours[queue[i]])
        {
            if (hops[node] == 0 && node != network.sink)
            {
                hops[node] = hops[queue[i]] + 1;
                queue.push_back(node);
            }
        }
    }
    return hops[queue.back()];
}

size_t
MostHops(const Plan& plan)
{
    size_t most = 0;
    for (const auto& [source, paths, direct] : plan.sources)
    {
        most = std::max({most, paths[0].nodes.size() - 1, paths[1].nodes.size() - 1});
    }
    return most;
}

// The fields are large enough for the router to give up on some searches.
TEST(PathLengths, StayWithinThreeTimesWhatTheFarthestTagNeeds)
{
    for (const auto& [meanDegree, seed] : {std::pair(11, 1), {11, 2}, {7, 1}, {7, 2}})
    {
        SCOPED_TRACE(testing::Message() << "degree " << meanDegree << ", seed " << seed);
        const Network network = SensingField(1000, meanDegree, seed);
        const EnergyBudget evenLight{{{60e-6, 40e-6, 5e-6}}, std::vector(1000, 1e-3)};
        const Plan disjoint = MakePlan(network);
        EXPECT_TRUE(disjoint.optimal);
        EXPECT_LE(MostHops(disjoint), 3 * Radius(network));
        EXPECT_LE(MostHops(MakePlan(network, Strategy::COMMON)), 3 * Radius(network));
        EXPECT_LE(MostHops(MakeInformedPlan(network, evenLight)), 3 * Radius(network));
    }
}

} // namespace
} // namespace ns3::hdr::test
