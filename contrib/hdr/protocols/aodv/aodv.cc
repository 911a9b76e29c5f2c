// SPDX-License-Identifier: GPL-2.0-only
#ifdef HDR_HAS_AODV

#include "hdr-ipv4-protocol.h"

#include "ns3/aodv-helper.h"
#include "ns3/aodv-packet.h"
#include "ns3/aodv-routing-protocol.h"
#include "ns3/boolean.h"
#include "ns3/udp-header.h"
#include "ns3/wifi-mac-header.h"

namespace ns3::hdr
{

namespace
{

// ns-3's AODV takes word of failed frames only from a Wi-Fi MAC, through a private member. An
// explicit instantiation may name one.
aodv::Neighbors& GetNeighbours(aodv::RoutingProtocol& routing);

template <aodv::Neighbors aodv::RoutingProtocol::*Member>
struct NeighboursReader
{
    friend aodv::Neighbors& GetNeighbours(aodv::RoutingProtocol& routing)
    {
        return routing.*Member;
    }
};

template struct NeighboursReader<&aodv::RoutingProtocol::m_nb>;

} // namespace

/// ns-3's own AODV (RFC 3561).
class Aodv : public Ipv4Protocol
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::hdr::Aodv")
                .SetParent<Ipv4Protocol>()
                .SetGroupName("Hdr")
                .AddConstructor<Aodv>()
                .AddAttribute("EnableHello",
                              "Whether nodes send hellos, by which they know their neighbours.",
                              BooleanValue(true),
                              MakeBooleanAccessor(&Aodv::m_hello),
                              MakeBooleanChecker())
                .AddAttribute("HelloInterval",
                              "The time between them. RFC 3561: HELLO_INTERVAL.",
                              TimeValue(Seconds(1)),
                              MakeTimeAccessor(&Aodv::m_helloInterval),
                              MakeTimeChecker(MilliSeconds(1), Days(1)))
                .AddAttribute("ActiveRouteTimeout",
                              "How long an unused route lasts. RFC 3561: ACTIVE_ROUTE_TIMEOUT.",
                              TimeValue(Seconds(3)),
                              MakeTimeAccessor(&Aodv::m_routeTimeout),
                              MakeTimeChecker(MilliSeconds(1), Days(1)));
        return tid;
    }

    int64_t AssignStreams(int64_t stream) override
    {
        const int64_t taken = Ipv4Protocol::AssignStreams(stream);
        return taken + AodvHelper().AssignStreams(m_nodes, stream + taken);
    }

    void Install(Testbed& testbed) override
    {
        Ipv4Protocol::Install(testbed);
        m_hearsOfFailures = testbed.GetDevice(0)->GetRetries() > 0;
    }

    void Complete(RunResult& result) const override
    {
        if (!m_hearsOfFailures && result.worstDeliveryRatio < 0.97)
        {
            result.remarks.push_back({"no_repair"});
        }
    }

  private:
    void OnLinkFailure(const Ptr<Node>& node, const Mac48Address& neighbour) const override
    {
        WifiMacHeader header;
        header.SetAddr1(neighbour);
        GetNeighbours(*node->GetObject<aodv::RoutingProtocol>()).GetTxErrorCallback()(header);
    }

    // ns-3 does not derive the other timeouts as the RFC does, but for their defaults.
    std::unique_ptr<Ipv4RoutingHelper> MakeRouting(bool /* forwards */) const override
    {
        auto helper = std::make_unique<AodvHelper>();
        helper->Set("EnableHello", BooleanValue(m_hello));
        helper->Set("HelloInterval", TimeValue(m_helloInterval));
        helper->Set("ActiveRouteTimeout", TimeValue(m_routeTimeout));
        helper->Set("MyRouteTimeout", TimeValue(Max(Seconds(11.2), m_routeTimeout * 2)));
        helper->Set("DeletePeriod", TimeValue(Max(m_routeTimeout, m_helloInterval) * 5));
        return helper;
    }

    // A node that hears no request for a route neither answers one nor passes it on.
    bool AsksToRelay(const Packet& packet) const override
    {
        const Ptr<Packet> copy = packet.Copy();
        Ipv4Header ip;
        UdpHeader udp;
        aodv::TypeHeader type;
        copy->RemoveHeader(ip);
        return ip.GetProtocol() == 17 && copy->RemoveHeader(udp) > 0 &&
               udp.GetDestinationPort() == aodv::RoutingProtocol::AODV_PORT &&
               copy->PeekHeader(type) > 0 && type.Get() == aodv::AODVTYPE_RREQ;
    }

    bool m_hello = true;
    bool m_hearsOfFailures = false;
    Time m_helloInterval;
    Time m_routeTimeout;
};

NS_OBJECT_ENSURE_REGISTERED(Aodv);

} // namespace ns3::hdr

#endif
