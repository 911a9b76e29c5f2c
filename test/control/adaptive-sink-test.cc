// SPDX-License-Identifier: GPL-2.0-only
// The harvest log, the survey and the replanner, with no simulator. Energies are in packets.

#include "contrib/hdr/protocols/hdr/control/replanner.h"

#include "ns3/hdr-controller.h"

#include <gtest/gtest.h>
#include <set>

namespace ns3::hdr
{

namespace
{

/// Takes a reading of relays 0 to 3 every hour. `getW` is negative for one that does not answer.
class LogOfFour
{
  public:
    void RunFor(int hours, const std::function<double(NodeIndex relay, int hour)>& getW)
    {
        for (const int end = m_hour + hours; m_hour < end; ++m_hour)
        {
            const double timeS = 3600.0 * (m_hour + 1);
            for (NodeIndex relay = 0; relay < 4; ++relay)
            {
                const double harvestW = getW(relay, m_hour);
                m_totalsJ[relay] += 3600 * std::abs(harvestW);
                if (harvestW >= 0)
                {
                    log.Record(relay, timeS, m_totalsJ[relay], m_totalsJ[relay] / 2);
                }
            }
            log.EndSurvey(timeS, timeS);
        }
    }

    HarvestLog log{4};

  private:
    int m_hour = 0;
    std::array<double, 4> m_totalsJ{};
};

TEST(HarvestLog, GoesByTheMeanSinceARelaysLightChanged)
{
    LogOfFour four;
    four.RunFor(10, [](NodeIndex, int hour) { return 9 + 2 * (hour % 2); });
    EXPECT_DOUBLE_EQ(four.log.GetMeans(0)->harvestW, 10);
    EXPECT_DOUBLE_EQ(four.log.GetMeans(0)->spendableW, 5);
    four.RunFor(2, [](NodeIndex relay, int) { return relay == 0 ? 2 : 10; });
    EXPECT_DOUBLE_EQ(four.log.GetMeans(0)->harvestW, 2);
    EXPECT_FALSE(four.log.IsCyclic());
}

TEST(HarvestLog, GoesByWholeDaysOnceTheLightHasComeAndGone)
{
    LogOfFour four;
    const auto day = [](NodeIndex, int hour) { return hour % 24 < 6 ? 8 : 0; };
    four.RunFor(48, day);
    for (int hour = 0; hour < 24; ++hour)
    {
        four.RunFor(1, day);
        EXPECT_NEAR(four.log.GetMeans(0)->harvestW, 2, 1e-9) << hour;
        EXPECT_EQ(four.log.IsNight(), hour >= 6);
    }
}

TEST(HarvestLog, TakesASilentRelayForDeadUnlessItHasSleptBefore)
{
    LogOfFour four;
    const auto day = [](NodeIndex, int hour) { return hour % 24 < 12 ? 8 : 1; };
    const auto without = [&](NodeIndex relay, int hour) { return relay == 0 ? -1 : day(0, hour); };
    four.RunFor(24, day);
    four.RunFor(1, without);
    EXPECT_FALSE(four.log.GetMeans(0));
    four.RunFor(1, day);
    four.RunFor(23, without);
    EXPECT_TRUE(four.log.GetMeans(0));
    EXPECT_FALSE(four.log.HasAnswered(0));
    four.RunFor(1, without);
    EXPECT_FALSE(four.log.GetMeans(0));
}

/// Source 0 reaches the sink 7 over three chains of two relays: 1-2, 3-4 and 5-6.
Network
MakeThreeChains()
{
    Network network;
    network.names = {"0", "1", "2", "3", "4", "5", "6", "7"};
    network.sink = 7;
    network.sources = {0};
    for (NodeIndex first : {1, 3, 5})
    {
        network.links.insert(network.links.end(), {{0, first}, {first, first + 1}, {first + 1, 7}});
    }
    return network;
}

const LinkRules PLAIN_LINKS = {{0.6, 0.4, 0, 0, 0}, 0, 0};

TEST(Survey, AsksEachRelayOnlyThroughThoseThatHaveAnswered)
{
    const LinkModel links(MakeThreeChains(), PLAIN_LINKS);
    Survey survey(links, std::vector<double>(8, 1), 10);
    std::map<std::vector<NodeIndex>, int> tries;
    for (auto errands = survey.TakeErrands(2); !errands.empty(); errands = survey.TakeErrands(2))
    {
        EXPECT_LE(errands.size(), 2U);
        for (const Errand& errand : errands)
        {
            ++tries[errand.walk];
            if (errand.walk.back() != 4)
            {
                survey.OnAnswer(errand.walk);
            }
        }
    }
    // A walk is trusted nine times in ten at best, so three failures are one in a thousand.
    const std::map<std::vector<NodeIndex>, int> expected = {{{7, 2}, 1},
                                                            {{7, 2, 1}, 1},
                                                            {{7, 4}, 3},
                                                            {{7, 6}, 1},
                                                            {{7, 6, 5}, 1}};
    EXPECT_EQ(tries, expected);
    EXPECT_EQ(survey.CountBusiest(), 3U);
}

TEST(Survey, TriesALossyWalkMoreOften)
{
    const LinkModel links(MakeThreeChains(), {PLAIN_LINKS.data, 0.2, 0});
    EXPECT_EQ(CountTries(links, {7, 2, 1}),
              std::ceil(std::log(1e-3) / std::log(1 - 0.9 * std::pow(0.8, 4))));
}

/// A sink that starts on the first two chains, and whose errands come back at once.
class AdaptiveSink : public testing::Test
{
  protected:
    void RunFor(int seconds)
    {
        for (const int end = m_timeS + seconds; m_timeS < end; ++m_timeS)
        {
            for (Errand& errand : m_replanner.Step(m_timeS, m_controller.GetView()))
            {
                const bool installs = errand.kind == Errand::Kind::INSTALL;
                m_installs += installs ? 1 : 0;
                const auto stops = [&](NodeIndex node) {
                    return m_dead.count(node) > 0 || (installs && m_losesInstalls);
                };
                if (std::none_of(errand.walk.begin(), errand.walk.end(), stops))
                {
                    errand.harvestedJ = errand.spendableJ = m_lightW[errand.walk.back()] * m_timeS;
                    m_replanner.OnAnswer(errand, m_timeS + 0.5);
                }
            }
            m_changes += m_replanner.HasNewPlan() ? 1 : 0;
        }
    }

    std::vector<NodeIndex> GetRelays() const
    {
        return RelaysOnPaths(m_replanner.GetPlan());
    }

    Network m_network = MakeThreeChains();
    LinkModel m_links{m_network, PLAIN_LINKS};
    Plan m_plan = MakeFixedPlan(m_network, {{Route{0, 1, 2, 7}, Route{0, 3, 4, 7}}});
    Controller m_controller{m_plan, ResolveControl({}, 500, 1), MakePriceLaw()};
    Replanner m_replanner{m_network, m_links, m_plan, {{PLAIN_LINKS, {}, 0}, 0.2, 10, 10, 32}};
    std::vector<double> m_lightW = std::vector<double>(8, 10);
    std::set<NodeIndex> m_dead;
    bool m_losesInstalls = false;
    int m_timeS = 0;
    int m_installs = 0;
    int m_changes = 0;
};

TEST_F(AdaptiveSink, KeepsItsPathsForASlightGain)
{
    m_lightW[5] = m_lightW[6] = 10.4;
    RunFor(2000);
    EXPECT_EQ(m_installs, 0);
}

TEST_F(AdaptiveSink, LeavesADimRelayAndThenADeadOne)
{
    m_lightW[1] = 2;
    RunFor(100);
    EXPECT_EQ(GetRelays(), (std::vector<NodeIndex>{3, 4, 5, 6}));
    m_dead = {4};
    RunFor(400);
    EXPECT_EQ(GetRelays(), (std::vector<NodeIndex>{1, 2, 5, 6}));
    EXPECT_EQ(m_changes, 2);
    EXPECT_EQ(m_replanner.GetVersion(0), 2);
}

TEST_F(AdaptiveSink, ChangesNothingUntilThePathsAreInstalled)
{
    m_lightW[1] = 2;
    m_losesInstalls = true;
    RunFor(300);
    EXPECT_GT(m_installs, 6);
    EXPECT_EQ(m_changes, 0);
    m_losesInstalls = false;
    RunFor(300);
    EXPECT_EQ(GetRelays(), (std::vector<NodeIndex>{3, 4, 5, 6}));
}

TEST_F(AdaptiveSink, DropsPathsWhoseRelayDiesBeforeTheyAreInstalled)
{
    m_lightW[1] = 2;
    m_losesInstalls = true;
    RunFor(75);
    m_dead = {5};
    m_losesInstalls = false;
    const int installs = m_installs;
    RunFor(3000);
    EXPECT_EQ(m_installs, installs);
    EXPECT_EQ(m_changes, 0);
}

} // namespace

} // namespace ns3::hdr
