// SPDX-License-Identifier: GPL-2.0-only
#include "contrib/hdr/testbed/timing/demands.h"

#include <gtest/gtest.h>
#include <numeric>

namespace ns3::hdr
{

namespace
{

// Readings fall due at 2.5 s, 12.5 s and so on, and the rate lets two in five go.
TEST(Readings, AreSentWhenTheyFallDueOrNever)
{
    Pacer pacer(Readings{0.1, 0.25});
    EXPECT_EQ(pacer.GetDueS(), FOREVER);
    pacer.SetRate(20, 0.04);
    Pacer inBulk = pacer;
    for (double dueS : {42.5, 62.5, 92.5, 112.5})
    {
        EXPECT_NEAR(pacer.GetDueS(), dueS, 1e-9);
        pacer.TakeOne(dueS, 0.3);
    }
    EXPECT_EQ(inBulk.TakeAll(113), 4U);
    inBulk.SetRate(113, 100);
    EXPECT_EQ(inBulk.TakeAll(213), 10U) << "those that were missed are not made up for";
}

TEST(Readings, HaveAPhaseForEachNodeAndRun)
{
    Network network;
    network.sources.resize(1000);
    std::iota(network.sources.begin(), network.sources.end(), 0);
    const std::vector<Readings> first = DrawReadings(network, {}, 1, 1);
    const std::vector<Readings> second = DrawReadings(network, {}, 1, 2);
    double sum = 0;
    for (size_t i = 0; i < first.size(); ++i)
    {
        sum += first[i].phase;
        EXPECT_NE(first[i].phase, second[i].phase);
    }
    EXPECT_NEAR(sum / 1000, 0.5, 3 / std::sqrt(12 * 1000));
}

// Source 0 is direct, source 1 is relayed, and tag 2 senses.
TEST(Demands, ComeFromTheSourceThenTheTrafficThenTheGreatestRate)
{
    Network network{{"0", "1", "2", "3"}, {{0, 3}, {1, 2}, {2, 3}}, {}, 3, {0, 1}};
    Settings settings;
    settings.control.maxRatePps = 7;
    EXPECT_EQ(ListDemands(network, settings), Demands());
    AddSensing(network, {2});
    EXPECT_EQ(ListDemands(network, settings), (Demands{{1, 7}, {2, 7}}));
    settings.traffic.ratePps = 3;
    settings.nodeTraffic[1].ratePps = 5;
    EXPECT_EQ(ListDemands(network, settings), (Demands{{0, 3}, {1, 5}, {2, 3}}));
}

} // namespace

} // namespace ns3::hdr
