// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-agent.h"

#include "../../../testbed/compat/scheduler.h"
#include "ticker.h"

#include "ns3/hdr-ideal-radio.h"
#include "ns3/log.h"
#include "ns3/lr-wpan-mac.h"
#include "ns3/lr-wpan-net-device.h"

#include <algorithm>
#include <utility>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrAgent");

NS_OBJECT_ENSURE_REGISTERED(Agent);

TypeId
Agent::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::Agent").SetParent<Application>().SetGroupName("Hdr");
    return tid;
}

void
Agent::SetDevice(Ptr<NetDevice> device)
{
    NS_ABORT_MSG_IF(m_device, "An agent has one device");
    NS_ABORT_MSG_IF(ReportHeader::GetRoom(device->GetMtu()) == 0,
                    "The device's MTU is too small for HDR");
    m_device = device;
    if (const auto ideal = DynamicCast<IdealNetDevice>(device))
    {
        ideal->m_agents.emplace_back([this](const Frame& frame, const Address& from) {
            Take(frame.packet, frame.protocol, from);
        });
        return;
    }
    device->GetNode()->RegisterProtocolHandler(MakeCallback(&Agent::OnFrame, this), 0, device);
    if (const auto wpan = DynamicCast<LrWpanNetDevice>(device))
    {
        wpan->GetMac()->TraceConnectWithoutContext("MacRx", MakeCallback(&Agent::OnMacFrame, this));
    }
}

Ptr<NetDevice>
Agent::GetDevice() const
{
    return m_device;
}

void
Agent::OwnDevice()
{
    if (DynamicCast<IdealNetDevice>(m_device))
    {
        m_device->SetReceiveCallback({});
    }
    else if (m_listens)
    {
        m_device->SetReceiveCallback(MakeCallback(&Agent::OnOwnFrame, this));
    }
}

void
Agent::SetDirectory(std::shared_ptr<const std::vector<Address>> addresses)
{
    m_directory = std::move(addresses);
}

void
Agent::SetMains(std::shared_ptr<const std::vector<NodeIndex>> mains)
{
    m_mains = std::move(mains);
}

uint32_t
Agent::CountTags(const std::vector<NodeIndex>& walk, size_t first, size_t end) const
{
    uint32_t tags = 0;
    for (size_t i = first; i < end; ++i)
    {
        tags += m_mains && std::binary_search(m_mains->begin(), m_mains->end(), walk[i]) ? 0 : 1;
    }
    return tags;
}

void
Agent::SendControl(const Ptr<Packet>& packet, const Address& to, bool shown)
{
    if (shown)
    {
        StaticCast<IdealNetDevice>(m_device)->Show(packet, to);
    }
    else
    {
        m_device->Send(packet, to, CONTROL_PROTOCOL);
    }
}

bool
Agent::ReadErrand(const Ptr<const Packet>& packet, ErrandHeader& header) const
{
    const std::vector<NodeIndex>& walk = header.errand.walk;
    return m_directory && packet->PeekHeader(header) > 0 &&
           *std::max_element(walk.begin(), walk.end()) < m_directory->size() &&
           (*m_directory)[walk[header.place]] == m_device->GetAddress();
}

void
Agent::PassErrand(ErrandHeader header)
{
    static_assert(static_cast<uint8_t>(PacketType::ERRAND) == WAKING_TYPE);
    header.returning |= size_t{header.place} + 1 == header.errand.walk.size();
    header.place += header.returning ? -1 : 1;
    NS_LOG_LOGIC("Errand: " << header);
    const auto packet = Create<Packet>();
    packet->AddHeader(header);
    m_device->Send(packet, (*m_directory)[header.errand.walk.at(header.place)], CONTROL_PROTOCOL);
}

void
Agent::StartApplication()
{
    NS_ABORT_MSG_UNLESS(m_device, "An agent needs SetDevice");
    AvoidHeapScheduler();
    m_running = true;
}

void
Agent::StopApplication()
{
    m_running = false;
    if (m_ticker)
    {
        m_ticker->Stop();
    }
}

void
Agent::DoDispose()
{
    StopApplication();
    m_device = nullptr;
    Application::DoDispose();
}

Time
Agent::GetDelayToNext(const Time& period, const Time& offset)
{
    return Ticker::GetDelayToNext(period, offset);
}

void
Agent::OnFrame(Ptr<NetDevice> /* device */,
               Ptr<const Packet> packet,
               uint16_t protocol,
               const Address& from,
               const Address& /* to */,
               NetDevice::PacketType /* type */)
{
    Take(packet, protocol, from);
}

bool
Agent::OnOwnFrame(Ptr<NetDevice> /* device */,
                  Ptr<const Packet> packet,
                  uint16_t protocol,
                  const Address& from)
{
    Take(packet, protocol, from);
    return true;
}

inline void
Agent::Take(const Ptr<const Packet>& packet, uint16_t protocol, const Address& from)
{
    // Some devices, such as a bare LrWpanNetDevice, give every packet the protocol number 0.
    const bool ours = protocol == DATA_PROTOCOL || protocol == CONTROL_PROTOCOL || protocol == 0;
    uint8_t type = 0;
    if (!m_listens || !ours || packet->CopyData(&type, 1) != 1 || IsRepeat(from))
    {
        return;
    }
    if (m_running)
    {
        Receive(packet, static_cast<PacketType>(type));
    }
    else if (static_cast<PacketType>(type) == PacketType::DATA)
    {
        Miss(packet);
    }
}

void
Agent::OnMacFrame(Ptr<const Packet> frame)
{
    m_arriving = {frame->GetUid(), std::vector<uint8_t>(frame->GetSize())};
    frame->CopyData(m_arriving.second.data(), frame->GetSize());
}

bool
Agent::IsRepeat(const Address& from)
{
    if (m_arriving.second.empty() || std::exchange(m_lastFrom[from], m_arriving) != m_arriving)
    {
        return false;
    }
    NS_LOG_LOGIC("Ignored a repeat from " << from);
    return true;
}

} // namespace ns3::hdr
