// SPDX-License-Identifier: GPL-2.0-only
// The protocols beside HDR, and the figures that all of them share.

#include "as-script.h"
#include "contrib/hdr/protocols/rpl/link-estimate.h"
#include "contrib/hdr/testbed/books/remarks.h"
#include "draws.h"

#include "ns3/hdr-catalogue.h"
#include "ns3/hdr-error.h"
#include "ns3/hdr-testbed.h"

namespace ns3::hdr
{

namespace
{

/// Each source makes a reading every five seconds, and an hour is measured.
Experiment
Under(const std::string& protocol, Experiment experiment)
{
    experiment.settings.protocol = protocol;
    experiment.settings.traffic.ratePps = 0.2;
    experiment.settings.radio.retries = 7;
    Measure(experiment, 600, 600 + HOUR_S);
    return experiment;
}

using EachProtocol = testing::TestWithParam<const char*>;
INSTANTIATE_TEST_SUITE_P(, EachProtocol, testing::Values("hdr", "rpl", "rpl-energy", "aodv"));

// A try succeeds if the frame and its acknowledgement both arrive.
TEST_P(EachProtocol, CountsHopsTriesAndTheTrafficOnEachLink)
{
    for (RadioModel model : {RadioModel::IDEAL, RadioModel::IEEE_802_15_4})
    {
        Experiment chain = Under(GetParam(), MakeChain(3));
        chain.settings.radio.model = model;
        chain.settings.radio.loss = 0.05;
        const RunResult result = RunChecked(chain);
        EXPECT_GT(*result.deliveryRatio, 0.97);
        EXPECT_EQ(result.meanHops, 3);
        EXPECT_NEAR(*result.triesPerPacket, 3 / (0.95 * 0.95), 0.15);
        ASSERT_EQ(result.links.size(), 3U);
        EXPECT_EQ(result.links[2].to, 3U);
        EXPECT_NEAR(result.links[2].pps, 0.2, 0.006);
        EXPECT_NEAR(*result.limitPps, 0.2, 1e-6);
    }
}

TEST_P(EachProtocol, KeepsItsBooksAndTheLimitOnDrawnRuns)
{
    for (uint32_t seed = 1; seed <= 8; ++seed)
    {
        SCOPED_TRACE(seed);
        Draws draws(seed);
        Experiment experiment = Under(GetParam(), draws.DrawLayers(Engine::PACKET));
        Settings& settings = experiment.settings;
        Measure(experiment, 300, 900);
        settings.radio.model = seed % 4 == 0 ? RadioModel::IEEE_802_15_4 : RadioModel::IDEAL;
        settings.radio.loss = draws.Pick({0.0, 0.1});
        settings.radio.costs.idleW = draws.Pick({0.0, 0.1}) * PKT;
        settings.harvest.powerW = draws.Pick({0.3, 1.0, 10.0}) * PKT;
        settings.store.capacityJ = draws.Pick({20, 500}) * PKT;
        settings.store.initialJ = draws.Pick({0.0, 1.0}) * settings.store.capacityJ;
        const auto kind = draws.Pick({Fault::Kind::FAIL, Fault::Kind::SHADE});
        settings.faults = {{draws.PickRelayOnPath(experiment), kind, 400, 600}};
        const RunResult result = RunChecked(experiment);
        EXPECT_LE(result.packets.inFlight, result.packets.offered);
        EXPECT_TRUE(!result.settled || result.shareOfLimit.value_or(0) < 1.04);
        EXPECT_GE(result.triesPerPacket.value_or(FOREVER), 0.9 * result.meanHops.value_or(0));
        const RunResult again = RunChecked(experiment);
        EXPECT_EQ(again.packets.delivered, result.packets.delivered);
        EXPECT_EQ(again.controlPps, result.controlPps);
    }
}

// Relay 2 fails, and the way round is by relays 3 and 4. A packet a second keeps AODV's route in
// use.
TEST(Protocols, RepairARouteThatBreaksBeyondItsFirstHop)
{
    for (const char* protocol : {"rpl", "aodv"})
    {
        Experiment detour =
            Under(protocol, MakeExperiment({{0, 1}, {1, 2}, {2, 5}, {1, 3}, {3, 4}, {4, 5}}, {0}));
        detour.settings.traffic.ratePps = 1;
        detour.settings.faults = {{2, Fault::Kind::FAIL, 100}};
        Measure(detour, 600, 900);
        const RunResult result = RunChecked(detour);
        EXPECT_GT(*result.deliveryRatio, 0.99) << protocol;
        EXPECT_EQ(result.meanHops, 4);
    }
}

// The link is up for two hours in three, and a reading arrives just when it is.
TEST(Protocols, AreMeasuredOverWholeReplays)
{
    Experiment chain = Under("hdr", MakeChain(2, Engine::SLOT));
    const Trace trace{{0, 2 * HOUR_S}, {1, 0}, 3 * HOUR_S};
    chain.network.replay =
        std::make_shared<LinkTraces>(LinkTraces{{{1, 2}, trace}, {{2, 1}, trace}});
    chain.settings.autoDuration = true;
    EXPECT_NEAR(*RunChecked(chain).deliveryRatio, 2.0 / 3, 0.01);
}

TEST(Protocols, NameADirectSourceThatIsCutOffAndSayWhenOutagesAreFew)
{
    Experiment pair = Under("hdr", MakeExperiment({{0, 2}, {2, 3}, {1, 3}}, {0, 1}, Engine::SLOT));
    pair.settings.faults = {{1, Fault::Kind::FAIL, 0, FOREVER, 0, 3}};
    EXPECT_TRUE(HasRemark(RunChecked(pair), "direct_unserved"));
    for (double lengthS : {1, 600})
    {
        pair.settings.outages = {0.1, lengthS};
        EXPECT_EQ(HasRemark(RunChecked(pair), "few_outages"), lengthS == 600);
    }
}

TEST(Protocols, AreThoseThatTheTestsDraw)
{
    std::string names;
    for (const auto& [name, type] : ListSubclasses(Protocol::GetTypeId()))
    {
        names += name + " ";
    }
    EXPECT_EQ(names, "aodv rpl rpl-energy ");
}

TEST(Protocols, RefuseWhatTheyCannotRunByItsKey)
{
    const auto refusal = [](const std::function<void(Settings&)>& change) -> std::string {
        Experiment chain = Under("rpl", MakeChain(2));
        change(chain.settings);
        try
        {
            CheckExperiment(chain);
        }
        catch (const InputError& error)
        {
            const std::string message = error.what();
            return message.substr(0, message.find(": "));
        }
        return "";
    };
    EXPECT_EQ(refusal([](Settings& s) { s.traffic.ratePps.reset(); }), "traffic.rate");
    EXPECT_EQ(refusal([](Settings& s) { s.radio.retries = 0; }), "radio.retries");
    EXPECT_EQ(refusal([](Settings& s) { s.engine = Engine::SLOT; }), "engine");
    EXPECT_EQ(refusal([](Settings& s) { s.protocol = "olsr"; }), "protocol");
    EXPECT_EQ(refusal([](Settings& s) { s.attributes["ns3::hdr::Rpl::MaxLinkEtx"] = "0"; }),
              "ns3::hdr::Rpl::MaxLinkEtx");
}

// Each second, the sink broadcasts once, and the source sends a report on each path. Each relay
// passes those on when it wakes, as the devices' own trace tells.
TEST(Protocols, HdrsControlFramesCountThoseThatAnEngineLeavesOut)
{
    Experiment diamond = MakeDiamond();
    diamond.settings.radio.costs = RadioCosts();
    diamond.settings.harvest.powerW = PKT;
    Measure(diamond, 0, 2000);
    double seen = 0;
    const auto count = [](double* frames, const Frame& frame) { *frames += frame.control ? 1 : 0; };
    RunAsScript(diamond, [&](const Ptr<Installation>& hdr) {
        for (NodeIndex node = 0; node < 4; ++node)
        {
            hdr->GetDevices().Get(node)->TraceConnectWithoutContext(
                "MacTx",
                MakeBoundCallback(+count, &seen));
        }
    });
    EXPECT_GT(seen / 2000, 3.1);
    for (Engine engine : {Engine::PACKET, Engine::SLOT})
    {
        diamond.settings.engine = engine;
        const RunResult result = RunChecked(diamond);
        EXPECT_NEAR(result.controlPps, seen / 2000, 0.01);
        EXPECT_NEAR(*result.triesPerPacket, 2, 0.01);
    }
}

// The sink and the relay each send one. Trickle's longest interval is 4.096 s * 2^8.
TEST(Rpl, SendsOneDioInTricklesLongestInterval)
{
    Experiment chain = Under("rpl", MakeChain(2));
    chain.settings.attributes["ns3::hdr::Rpl::ProbeInterval"] = "30d";
    Measure(chain, 2 * HOUR_S, 26 * HOUR_S);
    EXPECT_NEAR(RunChecked(chain).controlPps * 1048.576, 2, 0.03);
    chain.settings.attributes["ns3::hdr::Rpl::DioDoublings"] = "6";
    EXPECT_NEAR(RunChecked(chain).controlPps * 1048.576, 8, 0.03);
}

TEST(Rpl, EstimatesALinkByContikisWeights)
{
    LinkEstimate link(2);
    link.Add(1, 1, 0);
    EXPECT_EQ(link.GetEtx(), (256 * 75 + 128 * 25) / 100U);
    EXPECT_FALSE(link.IsFresh(1, 600));
    link.Add(2, 8, 12);
    EXPECT_EQ(link.GetEtx(), (224 * 90 + 20 * 128 * 10) / 100U);
    EXPECT_TRUE(link.IsFresh(601, 600));
    EXPECT_FALSE(link.IsFresh(603, 600));
}

// One try in 0.6 * 0.6 succeeds, so a frame goes unacknowledged once in 36 and the estimate often
// passes 4. A frame is lost only if all eight tries are.
TEST(Rpl, SaysWhereItKeepsAParentThatContikiWouldGiveUp)
{
    Experiment chain = Under("rpl", MakeChain(2));
    chain.network.ratios = {{1, 1}, {0.6, 0.6}};
    const RunResult kept = RunChecked(chain);
    EXPECT_GT(*kept.deliveryRatio, 0.99);
    EXPECT_TRUE(HasRemark(kept, "grace"));
    chain.settings.attributes["ns3::hdr::Rpl::GraceFrames"] = "0";
    const RunResult detached = RunChecked(chain);
    EXPECT_LT(*detached.deliveryRatio, 0.8);
    EXPECT_FALSE(HasRemark(detached, "grace"));
}

// It is out of order for half a second, but must then hear a DIO and probe the link to its parent.
TEST(Rpl, ATagThatWasOffHasForgottenItsParent)
{
    Experiment chain = Under("rpl", MakeChain(2));
    chain.settings.traffic.ratePps = 1;
    chain.settings.faults = {{1, Fault::Kind::FAIL, 1000, 1000.5}};
    const RunResult result = RunChecked(chain);
    EXPECT_LE(CountDropped(result.packets, DropReason::RELAY_FAILED), 1U);
    EXPECT_LT(result.throughputPps * HOUR_S, HOUR_S - 15) << "a DIS waits 15 s at least";
    EXPECT_GT(*result.deliveryRatio, 0.85);
}

TEST(Rpl, NamesASourceThatNeverHadARoute)
{
    Experiment chain = Under("rpl", MakeChain(2));
    chain.settings.faults = {{1, Fault::Kind::FAIL}};
    const RunResult result = RunChecked(chain);
    EXPECT_EQ(CountDropped(result.packets, DropReason::NO_ROUTE), result.packets.offered);
    EXPECT_EQ(result.notes.back(), "No route was ever found for 1 source: 0.");
}

// The relay harvests half of what the demand costs, and its battery pays for the rest.
TEST(Rpl, ABatteryThatDrainsIsNoSteadyState)
{
    Experiment chain = Under("rpl", MakeChain(2));
    chain.settings.harvest.powerW = 0.1 * PKT;
    chain.settings.store.capacityJ = 2000 * PKT;
    const RunResult result = RunChecked(chain);
    ASSERT_FALSE(result.settled);
    EXPECT_NEAR(std::get<double>(result.remarks[0].values.at("share")), 0.5, 0.01);
    chain.settings.autoDuration = true;
    chain.settings.warmupS = 0;
    const RunResult settled = RunChecked(chain);
    EXPECT_TRUE(settled.settled);
    EXPECT_LT(settled.throughputPps, 0.103);
}

// It harvests 98% of what the demand costs, so its store lasts for 17 hours.
TEST(Rpl, AStoreThatHasYetToRunEmptyIsNoSteadyState)
{
    Experiment chain = Under("rpl", MakeChain(2));
    chain.settings.harvest.powerW = 0.196 * PKT;
    const RunResult result = RunChecked(chain);
    EXPECT_EQ(result.remarks.at(0).parts.at(0), "first_drain");
    EXPECT_EQ(result.offShare, 0);
}

// The relay turns on after 2,500 pkt of harvest, which takes 12,500 s.
TEST(Rpl, NorIsARelayThatHasYetToTurnOn)
{
    Experiment chain = Under("rpl", MakeChain(2));
    chain.settings.harvest.powerW = 0.2 * PKT;
    chain.settings.traffic.ratePps = 0.1;
    chain.settings.store = {0.5, 0, 0, 0.25};
    const RunResult result = RunChecked(chain);
    EXPECT_FALSE(result.settled);
    EXPECT_EQ(result.offShare, 1);
    chain.settings.autoDuration = true;
    chain.settings.warmupS = 0;
    EXPECT_GT(*RunChecked(chain).deliveryRatio, 0.97);
}

// Each of ten hops waits over 2 s for a DIO, and as long on average for each of four probes.
TEST(Rpl, NorIsTheTimeBeforeTheFirstRoute)
{
    Experiment chain = Under("rpl", MakeChain(10));
    Measure(chain, 0, 1200);
    EXPECT_EQ(RunChecked(chain).remarks.at(0).parts.at(0), "joining");
    Measure(chain, 600, 1200);
    EXPECT_TRUE(RunChecked(chain).settled);
}

// Either relay alone has 0.12 pkt/s, for a demand of 0.2.
TEST(Rpl, ByEnergyItUsesBothRelaysWithoutEmptyingEither)
{
    Experiment diamond = Under("rpl-energy", MakeDiamond());
    diamond.settings.harvest.powerW = 0.12 * PKT;
    Measure(diamond, 2 * HOUR_S, 12 * HOUR_S);
    const RunResult byEnergy = RunChecked(diamond);
    EXPECT_GT(*byEnergy.deliveryRatio, 0.999);
    EXPECT_EQ(byEnergy.timeOffS, 0);
    diamond.settings.protocol = "rpl";
    EXPECT_GT(RunChecked(diamond).timeOffS, 0);
}

} // namespace

} // namespace ns3::hdr
