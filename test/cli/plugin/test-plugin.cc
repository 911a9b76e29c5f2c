// SPDX-License-Identifier: GPL-2.0-only
// A plug-in for plugin-test.cc: a law, a rule, and a protocol that behaves as it is told.

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/hdr-named-control.h"
#include "ns3/hdr-testbed.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cstdlib>

namespace ns3::hdr
{
namespace
{

struct SteadyPace : NamedLaw
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("test::SteadyPace")
                                .SetParent<NamedLaw>()
                                .AddConstructor<SteadyPace>()
                                .AddAttribute("RatePps",
                                              "Of every source.",
                                              DoubleValue(2),
                                              MakeDoubleAccessor(&SteadyPace::ratePps),
                                              MakeDoubleChecker<double>(0, 100));
        return tid;
    }

    RateLaw Make() const override
    {
        return [rate = ratePps](const SinkView& /* view */, std::vector<double>& ratesPps) {
            std::fill(ratesPps.begin(), ratesPps.end(), rate);
        };
    }

    double ratePps = 0;
};

struct OnePath : NamedRule
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("test::OnePath")
                                .SetParent<NamedRule>()
                                .AddConstructor<OnePath>()
                                .AddAttribute("Second",
                                              "Whether it is the second path.",
                                              BooleanValue(false),
                                              MakeBooleanAccessor(&OnePath::second),
                                              MakeBooleanChecker());
        return tid;
    }

    SwitchingRule Make() const override
    {
        return [leadJ = second ? 1 : -1](const SinkView& /* view */, std::vector<double>& leadsJ) {
            std::fill(leadsJ.begin(), leadsJ.end(), leadJ);
        };
    }

    bool second = false;
};

/// Delivers each reading at once, with no radio. HDR_TEST_CLASS renames it.
struct Magic : Protocol
{
    static TypeId GetTypeId()
    {
        const char* name = std::getenv("HDR_TEST_CLASS");
        static TypeId tid = TypeId(name != nullptr ? name : "test::Magic")
                                .SetParent<Protocol>()
                                .AddConstructor<Magic>()
                                .AddAttribute("Hops",
                                              "Those that it claims.",
                                              UintegerValue(1),
                                              MakeUintegerAccessor(&Magic::hops),
                                              MakeUintegerChecker<uint32_t>())
                                .AddAttribute("Trick",
                                              "One of throw, throw-number and remark.",
                                              StringValue("none"),
                                              MakeStringAccessor(&Magic::trick),
                                              MakeStringChecker());
        return tid;
    }

    void Install(Testbed& given) override
    {
        testbed = &given;
    }

    void Send(NodeIndex /* source */, Ptr<Packet> reading) override
    {
        if (trick == "throw")
        {
            throw std::runtime_error("the hat is empty");
        }
        if (trick == "throw-number")
        {
            throw 1;
        }
        testbed->Deliver(*reading, hops);
    }

    void Complete(RunResult& result) const override
    {
        if (trick == "remark")
        {
            result.notes.emplace_back("A note on <hats> and {rabbits}.");
            result.doubts.push_back({Doubt::Kind::UNSETTLED, "The rabbit is restless."});
            result.remarks.push_back({"wand", {{"text", "The wand is bent."}}});
        }
    }

    Testbed* testbed = nullptr;
    uint32_t hops = 0;
    std::string trick;
};

NS_OBJECT_ENSURE_REGISTERED(SteadyPace);
NS_OBJECT_ENSURE_REGISTERED(OnePath);
NS_OBJECT_ENSURE_REGISTERED(Magic);

} // namespace
} // namespace ns3::hdr
