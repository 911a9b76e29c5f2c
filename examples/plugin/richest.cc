// SPDX-License-Identifier: GPL-2.0-only
// A protocol of one's own: each packet goes to the richest neighbour that is nearer the sink.
// docs/own-protocol.md says how to build and run it.

#include "ns3/hdr-router.h"

using namespace ns3;

class RichestRouter : public hdr::Router
{
  public:
    explicit RichestRouter(Time interval)
        : m_interval(interval)
    {
    }

    void Start() override
    {
        m_hops = IsSink() ? 0 : FAR;
        After(Seconds(m_interval.GetSeconds() * DrawUniform()), [this] { Announce(); });
    }

    void Receive(const hdr::Message& message) override
    {
        const auto beacon = message.Read<Beacon>();
        m_neighbours[message.from] = {beacon, Simulator::Now()};
        m_hops = std::min(m_hops, beacon.hops + 1);
    }

    std::optional<hdr::NodeIndex> Route(std::optional<hdr::NodeIndex>, hdr::RoutingFields&) override
    {
        std::optional<hdr::NodeIndex> richest;
        float level = -1;
        for (const auto& [node, heard] : m_neighbours)
        {
            const auto& [beacon, time] = heard;
            const bool fresh = Simulator::Now() - time < m_interval * 3;
            if (fresh && beacon.hops < m_hops && beacon.level > level)
            {
                richest = node;
                level = beacon.level;
            }
        }
        return richest;
    }

  private:
    static constexpr uint32_t FAR = 1000;

    struct Beacon
    {
        uint32_t hops; ///< To the sink.
        float level;
    };

    void Announce()
    {
        if (IsSink() || (Forwards() && m_hops < FAR))
        {
            Send(std::nullopt, Beacon{m_hops, static_cast<float>(GetLevel())});
        }
        After(m_interval, [this] { Announce(); });
    }

    Time m_interval;
    uint32_t m_hops = FAR;
    std::map<hdr::NodeIndex, std::pair<Beacon, Time>> m_neighbours;
};

/// A scenario calls it "richest", and its attribute "richest.interval".
class Richest : public hdr::HopByHop
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("Richest").SetParent<HopByHop>().AddConstructor<Richest>().AddAttribute(
                "Interval",
                "The time between a node's beacons.",
                TimeValue(Seconds(2)),
                MakeTimeAccessor(&Richest::m_interval),
                MakeTimeChecker(MilliSeconds(10), Days(1)));
        return tid;
    }

  private:
    std::unique_ptr<hdr::Router> MakeRouter() override
    {
        return std::make_unique<RichestRouter>(m_interval);
    }

    Time m_interval;
};

NS_OBJECT_ENSURE_REGISTERED(Richest);
