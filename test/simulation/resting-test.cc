// SPDX-License-Identifier: GPL-2.0-only
// The packet engine leaves out the control frames that have no effect, unless they are watched.

#include "as-script.h"

#include "ns3/basic-energy-harvester.h"
#include "ns3/config.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

namespace ns3::hdr
{

namespace
{

constexpr uint64_t DIM_PERIODS = 6000;

/// The layers at 0.05 pkt/s, with every default cost.
Experiment
MakeDimLayers()
{
    Experiment layers = MakeLayers();
    layers.settings.radio.costs = {};
    layers.settings.harvest.powerW = 0.05 * PKT;
    layers.settings.durationS = DIM_PERIODS;
    return layers;
}

void
CallNow(std::function<void()> function)
{
    function();
}

void
CountOfType(uint64_t* count, PacketType type, const Frame& frame)
{
    uint8_t first = 0;
    frame.packet->CopyData(&first, 1);
    *count += first == static_cast<uint8_t>(type) ? 1 : 0;
}

void
TraceType(const Ptr<NetDevice>& device, const char* trace, PacketType type, uint64_t& count)
{
    device->TraceConnectWithoutContext(trace, MakeBoundCallback(&CountOfType, &count, type));
}

void
CountHandled(uint64_t* count,
             Ptr<NetDevice>,
             Ptr<const Packet>,
             uint16_t,
             const Address&,
             const Address&,
             NetDevice::PacketType)
{
    ++*count;
}

/// The first source receives nothing but broadcasts.
void
HandleBroadcasts(const Ptr<Installation>& hdr, uint64_t& count, bool promiscuous)
{
    hdr->GetSource(0)->GetNode()->RegisterProtocolHandler(MakeBoundCallback(&CountHandled, &count),
                                                          0,
                                                          nullptr,
                                                          promiscuous);
}

void
AddNights(Experiment& experiment)
{
    experiment.settings.harvest.trace =
        std::make_shared<Trace>(Trace{{0, 700.5}, {0.15 * PKT, 0}, 2000});
    experiment.settings.harvest.traceRepeats = true;
}

void
AddLoss(Experiment& experiment)
{
    RadioSettings& radio = experiment.settings.radio;
    radio.loss = radio.broadcastLoss = radio.reportLoss = 0.2;
    radio.retries = 2;
}

void
AddFault(Experiment& experiment)
{
    experiment.settings.faults = {{3, Fault::Kind::FAIL, 1000, 3000}};
}

const std::map<std::string, std::function<void(Experiment&)>> RESTING_CASES = {
    {"Dim", [](Experiment&) {}},
    {"Nights", AddNights},
    {"Fault", AddFault},
    {"Loss", AddLoss},
    {"Forecast",
     [](Experiment& experiment) {
         AddNights(experiment);
         AddLoss(experiment);
         experiment.settings.control.law = Law::FORECAST;
     }},
    {"OwnLaw",
     [](Experiment& experiment) {
         const auto law = [](const SinkView& view, std::vector<double>& ratesPps) {
             ratesPps.assign(ratesPps.size(), view.timeS < 3000 ? 0.02 : 0.04);
         };
         experiment.law = Declare(law, {});
     }},
    {"Adaptive",
     [](Experiment& experiment) {
         AddFault(experiment);
         experiment.plan = MakePlan(experiment.network, Strategy::ADAPTIVE);
     }},
    {"Sensing",
     [](Experiment& experiment) {
         AddNights(experiment);
         AddLoss(experiment);
         AddSensing(experiment.network, {4, 5});
         experiment.plan = MakePlan(experiment.network);
     }},
};

using Resting = testing::TestWithParam<std::string>;

INSTANTIATE_TEST_SUITE_P(
    ,
    Resting,
    testing::Values("Dim", "Nights", "Fault", "Loss", "Forecast", "Adaptive", "OwnLaw", "Sensing"),
    [](const auto& test) { return test.param; });

TEST_P(Resting, AWatchedRunShowsEveryPeriodAndHasTheSameResult)
{
    Experiment experiment = MakeDimLayers();
    RESTING_CASES.at(GetParam())(experiment);
    uint64_t sent = 0;
    uint64_t heard = 0;
    uint64_t reports = 0;
    const Outcome plain = RunAsScript(experiment);
    const Outcome watched = RunAsScript(experiment, [&](const Ptr<Installation>& hdr) {
        TraceType(hdr->GetSink()->GetDevice(), "MacTx", PacketType::BROADCAST, sent);
        TraceType(hdr->GetSource(0)->GetDevice(), "MacRx", PacketType::BROADCAST, heard);
        TraceType(hdr->GetSource(0)->GetDevice(), "MacTx", PacketType::REPORT, reports);
    });
    EXPECT_EQ(plain.ListFigures(), watched.ListFigures());
    EXPECT_GT(plain.result.packets.delivered, 100);
    EXPECT_EQ(sent, DIM_PERIODS);
    const double loss = experiment.settings.radio.loss;
    EXPECT_NEAR(heard, DIM_PERIODS * (1 - loss), 4 * std::sqrt(DIM_PERIODS * loss * (1 - loss)));
    EXPECT_NEAR(reports, 2 * DIM_PERIODS, 2); // The run stops just as a period starts.
    EXPECT_LT(plain.events, watched.events / 4);
}

TEST(Rest, EventsFollowThePacketsAndNotThePeriods)
{
    const auto countEvents = [](double harvestPps) {
        Experiment layers = MakeDimLayers();
        layers.settings.harvest.powerW = harvestPps * PKT;
        layers.settings.durationS = 1000 / harvestPps;
        const Outcome outcome = RunAsScript(layers);
        return static_cast<double>(outcome.events) /
               static_cast<double>(outcome.result.packets.delivered);
    };
    EXPECT_LT(countEvents(0.001), 1.3 * countEvents(10));
}

void
CountWakings(const Ptr<RadioEnergyModel>& radio, uint64_t& count)
{
    for (uint64_t period = 0; period < DIM_PERIODS; ++period)
    {
        Simulator::Schedule(Seconds(period) + MicroSeconds(999), &CallNow, [radio, &count] {
            count += radio->PeekAwake(Simulator::Now().GetSeconds()) ? 1 : 0;
        });
    }
}

TEST(Rest, ARelayGetsItsReportsInEachPeriodThatItWakesFor)
{
    for (const bool stock : {false, true})
    {
        Experiment chain = MakeChain(3);
        chain.settings.durationS = DIM_PERIODS;
        AddNights(chain);
        uint64_t wakings = 0;
        uint64_t reports = 0;
        RunAsScript(chain, [&](const Ptr<Installation>& hdr) {
            const Ptr<TagEnergySource> store = hdr->GetEnergySource(1);
            CountWakings(store->GetRadio(), wakings);
            TraceType(hdr->GetDevices().Get(1), "MacRx", PacketType::REPORT, reports);
            // A stock harvester's light comes unannounced, here in the last night.
            const auto light = [store] {
                const auto lamp = CreateObject<BasicEnergyHarvester>(Seconds(DIM_PERIODS));
                lamp->SetAttribute("HarvestablePower",
                                   StringValue("ns3::ConstantRandomVariable[Constant=1e-4]"));
                lamp->SetNode(store->GetNode());
                lamp->SetEnergySource(store);
                store->ConnectEnergyHarvester(lamp);
                lamp->Initialize();
            };
            Simulator::Schedule(Seconds(stock ? 5500.5 : 2 * DIM_PERIODS), &CallNow, light);
        });
        EXPECT_GT(wakings, stock ? 90 : 30);
        EXPECT_EQ(reports, 2 * wakings);
    }
}

TEST(Rest, EachKindOfWatcherSeesEveryBroadcastFromTheTimeThatItComes)
{
    Experiment experiment = MakeDimLayers();
    AddNights(experiment);
    const Outcome plain = RunAsScript(experiment);
    using Watch = void (*)(const Ptr<Installation>&, uint64_t&);
    const std::vector<std::pair<Watch, uint64_t>> watchers = {
        {[](const Ptr<Installation>& hdr, uint64_t& count) { HandleBroadcasts(hdr, count, false); },
         0},
        {[](const Ptr<Installation>& hdr, uint64_t& count) { HandleBroadcasts(hdr, count, true); },
         1500},
        {[](const Ptr<Installation>& hdr, uint64_t& count) {
             TraceType(hdr->GetSink()->GetDevice(), "MacTx", PacketType::BROADCAST, count);
         },
         1500},
        {[](const Ptr<Installation>&, uint64_t& count) {
             const auto onFrame = +[](uint64_t* seen, std::string, const Frame&) { ++*seen; };
             Config::Connect("/NodeList/0/DeviceList/0/$ns3::hdr::TagNetDevice/MacRx",
                             MakeBoundCallback(onFrame, &count));
         },
         1500}};
    for (const auto& watcher : watchers)
    {
        uint64_t seen = 0;
        testing::internal::CaptureStderr();
        const Outcome watched = RunAsScript(experiment, [&](const Ptr<Installation>& hdr) {
            Simulator::Schedule(Seconds(watcher.second), &CallNow, [&, hdr] {
                watcher.first(hdr, seen);
            });
        });
        EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
        EXPECT_EQ(seen, DIM_PERIODS - watcher.second);
        EXPECT_EQ(plain.ListFigures(), watched.ListFigures());
    }
}

TEST(Rest, AHandlerFromTheStartMissesNothingThoughTheFirstBroadcastsAreLost)
{
    Experiment experiment = MakeDimLayers();
    experiment.settings.radio.loss = 0.9;
    uint64_t handled = 0;
    uint64_t traced = 0;
    RunAsScript(experiment,
                [&](const Ptr<Installation>& hdr) { HandleBroadcasts(hdr, handled, false); });
    RunAsScript(experiment, [&](const Ptr<Installation>& hdr) {
        TraceType(hdr->GetSource(0)->GetDevice(), "MacRx", PacketType::BROADCAST, traced);
    });
    EXPECT_EQ(handled, traced);
    EXPECT_GT(traced, DIM_PERIODS / 20);
}

TEST(Rest, AnErrorModelOfAScriptsOwnSeesEveryBroadcast)
{
    struct Counter : RateErrorModel
    {
        uint64_t frames = 0;

        bool DoCorrupt(Ptr<Packet>) override
        {
            return ++frames == 0;
        }
    };

    const auto counter = CreateObject<Counter>();
    RunAsScript(MakeDimLayers(), [&](const Ptr<Installation>& hdr) {
        hdr->GetSource(0)->GetDevice()->SetAttribute("ReceiveErrorModel", PointerValue(counter));
    });
    EXPECT_EQ(counter->frames, DIM_PERIODS);
}

TEST(Rest, AHandlerThatComesUnannouncedIsFoundAndWarnedOf)
{
    uint64_t seen = 0;
    uint64_t seenBefore = 0;
    testing::internal::CaptureStderr();
    RunAsScript(MakeDimLayers(), [&](const Ptr<Installation>& hdr) {
        Simulator::Schedule(Seconds(1500), &CallNow, [&, hdr] {
            HandleBroadcasts(hdr, seen, false);
        });
        Simulator::Schedule(Seconds(2000), &CallNow, [&] { seenBefore = seen; });
    });
    EXPECT_NE(testing::internal::GetCapturedStderr().find("may have missed"), std::string::npos);
    EXPECT_EQ(seen - seenBefore, DIM_PERIODS - 2000);
}

// In the dark, the sink would rest for ever.
TEST(Rest, ARunEndsWhenItsApplicationsDo)
{
    Experiment layers = MakeDimLayers();
    layers.settings.harvest.trace = std::make_shared<Trace>(Trace{{0, 300}, {PKT, 0}, 1e12});
    layers.settings.durationS = 1e9;
    Time end;
    const auto stopApplications = [&end](const Ptr<Installation>& hdr) {
        for (uint32_t i = 0; i < hdr->GetDevices().GetN(); ++i)
        {
            const Ptr<Node> node = hdr->GetDevices().Get(i)->GetNode();
            for (uint32_t j = 0; j < node->GetNApplications(); ++j)
            {
                node->GetApplication(j)->SetStopTime(Days(1));
            }
        }
        Simulator::Run();
        end = Simulator::Now();
    };
    RunAsScript(layers, stopApplications);
    EXPECT_EQ(end, Days(1));
}

// Its 333,333,333 ns would be a whole hop's delay behind a third of a second after twelve days.
TEST(Rest, APeriodOfAThirdOfASecondKeepsInStepWithTheRelays)
{
    Experiment chain = MakeChain(3);
    chain.settings.radio.costs = {60e-6, 40e-6, 0, 6e-6, 4e-6};
    chain.settings.harvest.powerW = 0.01 * PKT;
    chain.settings.control.periodS = 1.0 / 3;
    chain.settings.warmupS = 13 * DAY_S;
    chain.settings.durationS = 20 * DAY_S;
    EXPECT_NEAR(RunChecked(chain).throughputPps, 0.01 * (1 - 0.05), 0.0002);
}

TEST(Rest, ASourceThatBecomesSaturatedSendsAtOnce)
{
    Experiment chain = MakeChain(2);
    chain.settings.harvest.powerW = 0.001 * PKT;
    chain.settings.radio.costs = {};
    chain.settings.control.fixedRatePps = 0.01;
    chain.settings.durationS = 9050;
    const auto saturateLater = [](const Ptr<Installation>& hdr) {
        const Ptr<Source> source = hdr->GetSource(0);
        source->SetAttribute("Saturated", StringValue("false"));
        Simulator::Schedule(Seconds(5000), &CallNow, [source] {
            source->SetAttribute("Saturated", StringValue("true"));
        });
    };
    EXPECT_EQ(RunAsScript(chain, saturateLater).result.packets.offered, 41U);
}

// No report comes in the dark, so only its deliveries show that the source is draining the relay.
TEST(Rest, ASourceWithLittleToSendIsHeldBackInTheDark)
{
    Experiment chain = MakeChain(2);
    chain.settings.harvest.powerW = 2 * PKT;
    chain.settings.radio.costs = {};
    chain.settings.faults = {{1, Fault::Kind::SHADE, 500, 2500, 0}};
    chain.settings.durationS = 2500;
    const auto offerEachSecond = [](const Ptr<Installation>& hdr) {
        const Ptr<Source> source = hdr->GetSource(0);
        source->SetAttribute("Saturated", StringValue("false"));
        for (int second = 1; second < 2500; ++second)
        {
            Simulator::Schedule(Seconds(second), &CallNow, [source] {
                source->Offer(Create<Packet>(20), 0);
            });
        }
    };
    const auto packets = RunAsScript(chain, offerEachSecond).result.packets;
    // Orders stand for 20 packets, and the day's gain is trusted for three gaps of 10 more.
    EXPECT_LT(packets.dropped[static_cast<size_t>(DropReason::NO_ENERGY)], 20U + 30U);
    EXPECT_GT(packets.delivered, 499U + 250U) << "a day's packets, and half of the full store";
}

} // namespace

} // namespace ns3::hdr
