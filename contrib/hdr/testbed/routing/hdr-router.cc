// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-router.h"

#include "../compat/clock.h"
#include "../setup/addresses.h"

#include "ns3/log.h"

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrRouter");

NS_OBJECT_ENSURE_REGISTERED(HopByHop);

namespace
{

/// IPv6's usual hop limit.
constexpr uint8_t MOST_HOPS = 64;

/// The hops so far, the protocol's fields, and six bytes that stand for compressed addresses.
struct HopHeader : Header
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::hdr::HopHeader").SetParent<Header>().SetGroupName("Hdr");
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return DATA_HEADER_BYTES;
    }

    void Serialize(Buffer::Iterator start) const override
    {
        start.WriteU8(hops);
        start.WriteHtonU32(fields.value);
        start.WriteHtonU32(fields.flags);
        start.WriteU8(0, DATA_HEADER_BYTES - 9);
    }

    uint32_t Deserialize(Buffer::Iterator start) override
    {
        hops = start.ReadU8();
        fields.value = start.ReadNtohU32();
        fields.flags = start.ReadNtohU32();
        return DATA_HEADER_BYTES;
    }

    void Print(std::ostream& os) const override
    {
        os << "hop " << +hops << " with " << fields.value << " and flags " << fields.flags;
    }

    uint8_t hops = 0;
    RoutingFields fields;
};

void
CallIfAlive(const std::weak_ptr<bool>& life, const std::function<void()>& function)
{
    if (!life.expired())
    {
        function();
    }
}

} // namespace

/// One node's part of the forwarder.
struct HopByHop::Station
{
    void FollowPower(bool lost)
    {
        const bool works = protocol.m_testbed->IsWorking(node);
        if (lost || !works)
        {
            router.reset();
        }
        if (works && !router)
        {
            NS_LOG_INFO("Node " << node << " starts with no memory");
            router = protocol.MakeRouter();
            router->m_protocol = &protocol;
            router->m_node = node;
            router->Start();
        }
    }

    bool Receive(Ptr<NetDevice>, Ptr<const Packet> packet, uint16_t type, const Address& from)
    {
        const NodeIndex sender = NodeOfAddress(Mac48Address::ConvertFrom(from));
        if (type != DATA_PROTOCOL)
        {
            router ? router->Receive({sender, type == BROADCAST_PROTOCOL, packet}) : void();
            return true;
        }
        HopHeader header;
        const Ptr<Packet> reading = packet->Copy();
        reading->RemoveHeader(header);
        isSink ? protocol.m_testbed->Deliver(*reading, header.hops)
               : Forward(reading, header, sender);
        return true;
    }

    void Forward(const Ptr<Packet>& reading, HopHeader header, std::optional<NodeIndex> from)
    {
        const bool may = router && header.hops++ < MOST_HOPS && (forwards || !from);
        const std::optional<NodeIndex> next =
            may ? router->Route(from, header.fields) : std::nullopt;
        if (!next)
        {
            NS_LOG_INFO("Node " << node << " has no route");
            protocol.m_testbed->Drop(reading, DropReason::NO_ROUTE);
            return;
        }
        reading->AddHeader(header);
        device->Send(reading, protocol.m_stations.at(*next)->address, DATA_PROTOCOL);
    }

    void OnOutcome(const Frame& frame, uint32_t tries, bool acknowledged)
    {
        router ? router->OnSent(NodeOfAddress(frame.to), tries, acknowledged) : void();
    }

    /// A device does not tell its node whether a frame was for all, so its type does.
    static constexpr uint16_t BROADCAST_PROTOCOL = 0x88B7;

    HopByHop& protocol;
    NodeIndex node;
    Ptr<TagNetDevice> device;
    bool isSink;
    bool forwards;
    Address address = device->GetAddress();
    std::unique_ptr<Router> router{};
};

TypeId
HopByHop::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::HopByHop").SetParent<Protocol>().SetGroupName("Hdr");
    return tid;
}

void
HopByHop::Install(Testbed& testbed)
{
    m_testbed = &testbed;
    for (NodeIndex node = 0; node < testbed.GetNetwork().names.size(); ++node)
    {
        const Ptr<TagNetDevice> device = testbed.GetDevice(node);
        m_stations.push_back(std::make_shared<Station>(
            Station{*this, node, device, testbed.IsSink(node), testbed.Forwards(node)}));
        Station* station = m_stations.back().get();
        device->SetReceiveCallback(MakeCallback(&Station::Receive, station));
        device->TraceConnectWithoutContext("Outcome", MakeCallback(&Station::OnOutcome, station));
        testbed.WatchPower(node, [station](bool lost) { station->FollowPower(lost); });
        Simulator::ScheduleWithContext(device->GetNode()->GetId(),
                                       TimeStep(1), // After the nodes have been initialised.
                                       &Station::FollowPower,
                                       station,
                                       false);
    }
}

void
HopByHop::Send(NodeIndex source, Ptr<Packet> reading)
{
    m_stations[source]->Forward(reading, {}, std::nullopt);
}

std::optional<std::vector<Ptr<const Packet>>>
HopByHop::ListHeld() const
{
    return std::vector<Ptr<const Packet>>();
}

int64_t
HopByHop::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
HopByHop::DoDispose()
{
    m_stations.clear();
    Protocol::DoDispose();
}

bool
Router::IsSink() const
{
    return m_protocol->m_stations[m_node]->isSink;
}

bool
Router::Forwards() const
{
    return m_protocol->m_stations[m_node]->forwards;
}

double
Router::GetLevel() const
{
    const Ptr<TagEnergySource> source = m_protocol->m_testbed->GetEnergySource(m_node);
    if (!source)
    {
        return 1;
    }
    const StoreSettings& store = source->GetStore().GetSettings();
    return source->GetRadio()->GetUsableJ(NowS()) / (store.capacityJ - store.offJ);
}

double
Router::DrawUniform() const
{
    return m_protocol->m_random->GetValue();
}

EventId
Router::After(Time delay, std::function<void()> function) const
{
    return Simulator::Schedule(delay, &CallIfAlive, std::weak_ptr(m_life), std::move(function));
}

void
Router::SendBytes(std::optional<NodeIndex> to, const void* content, size_t size, uint32_t bytes)
{
    NS_ABORT_MSG_IF(bytes < size, "A frame of " << bytes << " bytes cannot hold " << size);
    std::vector<uint8_t> padded(bytes);
    std::memcpy(padded.data(), content, size);
    const auto packet = Create<Packet>(padded.data(), bytes);
    TagNetDevice& device = *m_protocol->m_stations[m_node]->device;
    to ? device.Send(packet, m_protocol->m_stations.at(*to)->address, CONTROL_PROTOCOL)
       : device.Send(packet, device.GetBroadcast(), HopByHop::Station::BROADCAST_PROTOCOL);
}

} // namespace ns3::hdr
