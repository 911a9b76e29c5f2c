// SPDX-License-Identifier: GPL-2.0-only
#ifdef HDR_HAS_AODV

#include "hdr-ipv4-protocol.h"

#include "../../testbed/setup/medium.h"

#include "ns3/arp-cache.h"
#include "ns3/hdr-error.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::hdr
{

NS_OBJECT_ENSURE_REGISTERED(Ipv4Protocol);

namespace
{

constexpr uint16_t READINGS_PORT = 9;
constexpr uint8_t FIRST_TTL = 64;
constexpr uint32_t IP_AND_UDP_BYTES = 28;

/// In 10.0.0.0/8. Every sink has the same one, so that a packet may end at any.
Ipv4Address
FindIpAddress(const Testbed& testbed, NodeIndex node)
{
    return Ipv4Address(0x0A000001 + (testbed.IsSink(node) ? testbed.GetNetwork().sink : node));
}

bool
IsNoReading(Ptr<const Packet> packet, uint16_t /* protocol */)
{
    return !Testbed::IsData(*packet);
}

} // namespace

struct Ipv4Protocol::Host
{
    bool Receive(Ptr<NetDevice> device,
                 Ptr<const Packet> packet,
                 uint16_t type,
                 const Address& from)
    {
        if (std::count(gateways.begin(), gateways.end(), from) > 0)
        {
            toSink->SetMacAddress(from); // Of the gateways in range, the last that was heard works.
        }
        if (type == Ipv4L3Protocol::PROT_NUMBER && !(isLeaf && protocol.AsksToRelay(*packet)))
        {
            ip->Receive(device, packet, type, from, device->GetAddress(), NetDevice::PACKET_HOST);
        }
        return true;
    }

    void Deliver(Ptr<Socket> /* socket */)
    {
        while (const Ptr<Packet> reading = socket->Recv())
        {
            SocketIpTtlTag ttl;
            reading->RemovePacketTag(ttl);
            testbed.Deliver(*reading, FIRST_TTL + 1 - ttl.GetTtl());
        }
    }

    void Drop(const Ipv4Header&,
              Ptr<const Packet> packet,
              Ipv4L3Protocol::DropReason,
              Ptr<Ipv4>,
              uint32_t)
    {
        testbed.Drop(packet, DropReason::NO_ROUTE);
    }

    // A radio tells of this in the middle of its work, and in the receiver's context.
    void OnOutcome(const Frame& frame, uint32_t /* tries */, bool acknowledged)
    {
        if (!acknowledged)
        {
            const Ptr<Node> node = ip->GetObject<Node>();
            Simulator::ScheduleWithContext(node->GetId(),
                                           Time(0),
                                           &Ipv4Protocol::OnLinkFailure,
                                           &protocol,
                                           node,
                                           frame.to);
        }
    }

    const Ipv4Protocol& protocol;
    Testbed& testbed;
    bool isLeaf;
    Ptr<Ipv4L3Protocol> ip;
    Ptr<Socket> socket;
    ArpCache::Entry* toSink = nullptr;
    std::vector<Address> gateways{}; ///< Its neighbours that have the sinks' address.
};

TypeId
Ipv4Protocol::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::Ipv4Protocol").SetParent<Protocol>().SetGroupName("Hdr");
    return tid;
}

void
Ipv4Protocol::Check(const RadioSettings& radio) const
{
    const uint32_t room = DescribeMedium(radio).mtu - IP_AND_UDP_BYTES;
    Require(radio.payloadBytes <= room,
            "radio.payload: with IPv4 and UDP, a frame of this radio has room for " +
                std::to_string(room) + " bytes");
}

void
Ipv4Protocol::Install(Testbed& testbed)
{
    const Network& network = testbed.GetNetwork();
    const auto neighbours = ListNeighbours(network.names.size(), network.links);
    for (NodeIndex index = 0; index < network.names.size(); ++index)
    {
        const Ptr<TagNetDevice> device = testbed.GetDevice(index);
        const Ptr<Node> node = device->GetNode();
        m_nodes.Add(node);
        InternetStackHelper stack;
        stack.SetIpv6StackInstall(false);
        stack.SetRoutingHelper(*MakeRouting(testbed.Forwards(index)));
        stack.Install(node);

        const auto ip = node->GetObject<Ipv4L3Protocol>();
        const uint32_t interface = ip->AddInterface(device);
        ip->AddAddress(interface, {FindIpAddress(testbed, index), Ipv4Mask("255.0.0.0")});
        ip->SetUp(interface);
        const Ptr<ArpCache> arp = ip->GetInterface(interface)->GetArpCache();
        for (NodeIndex neighbour : neighbours[index])
        {
            if (const Ipv4Address address = FindIpAddress(testbed, neighbour);
                !arp->Lookup(address))
            {
                ArpCache::Entry* entry = arp->Add(address);
                entry->SetMacAddress(testbed.GetDevice(neighbour)->GetAddress());
                entry->MarkPermanent();
            }
        }

        const bool isLeaf = !testbed.Forwards(index) && !testbed.IsSink(index);
        const Ptr<Socket> socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
        m_hosts.push_back(std::make_shared<Host>(Host{*this, testbed, isLeaf, ip, socket}));
        Host* host = m_hosts.back().get();
        host->toSink = arp->Lookup(FindIpAddress(testbed, network.sink));
        for (NodeIndex neighbour : neighbours[index])
        {
            host->gateways.insert(host->gateways.end(),
                                  testbed.IsSink(neighbour) ? 1 : 0,
                                  testbed.GetDevice(neighbour)->GetAddress());
        }
        socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), READINGS_PORT));
        socket->SetIpTtl(FIRST_TTL);
        socket->SetIpRecvTtl(true);
        socket->SetRecvCallback(MakeCallback(&Host::Deliver, host));
        ip->TraceConnectWithoutContext("Drop", MakeCallback(&Host::Drop, host));
        if (device->GetRetries() > 0)
        {
            device->TraceConnectWithoutContext("Outcome", MakeCallback(&Host::OnOutcome, host));
        }
        device->SetClassifier(MakeCallback(&IsNoReading));
        device->SetReceiveCallback(MakeCallback(&Host::Receive, host));
    }
}

void
Ipv4Protocol::Send(NodeIndex source, Ptr<Packet> reading)
{
    const Host& host = *m_hosts[source];
    const Ipv4Address sink = FindIpAddress(host.testbed, host.testbed.GetNetwork().sink);
    if (host.socket->SendTo(reading, 0, InetSocketAddress(sink, READINGS_PORT)) < 0)
    {
        host.testbed.Drop(reading, DropReason::NO_ROUTE);
    }
}

int64_t
Ipv4Protocol::AssignStreams(int64_t stream)
{
    return InternetStackHelper().AssignStreams(m_nodes, stream);
}

bool
Ipv4Protocol::AsksToRelay(const Packet& /* packet */) const
{
    return false;
}

void
Ipv4Protocol::OnLinkFailure(const Ptr<Node>& /* node */, const Mac48Address& /* neighbour */) const
{
}

void
Ipv4Protocol::DoDispose()
{
    m_hosts.clear();
    m_nodes = {};
    Protocol::DoDispose();
}

} // namespace ns3::hdr

#endif
