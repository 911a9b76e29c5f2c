// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-ideal-radio.h"

#include "../compat/attributes.h"
#include "../compat/clock.h"

namespace ns3::hdr
{

NS_OBJECT_ENSURE_REGISTERED(IdealChannel);
NS_OBJECT_ENSURE_REGISTERED(IdealNetDevice);

TypeId
IdealChannel::GetTypeId()
{
    static TypeId tid = AddSettings(TypeId("ns3::hdr::IdealChannel")
                                        .SetParent<Channel>()
                                        .SetGroupName("Hdr")
                                        .AddConstructor<IdealChannel>(),
                                    &IdealChannel::m_radio);
    return tid;
}

Time
IdealChannel::GetDelay() const
{
    if (m_delayS != m_radio.hopDelayS)
    {
        m_delayS = m_radio.hopDelayS;
        m_delay = Seconds(m_delayS);
    }
    return m_delay;
}

std::size_t
IdealChannel::GetNDevices() const
{
    return m_devices.size();
}

Ptr<NetDevice>
IdealChannel::GetDevice(std::size_t index) const
{
    return m_devices.at(index);
}

void
IdealChannel::DoDispose()
{
    m_devices.clear();
    m_mainsPowered.reset();
    Channel::DoDispose();
}

TypeId
IdealNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::IdealNetDevice")
                            .SetParent<TagNetDevice>()
                            .SetGroupName("Hdr")
                            .AddConstructor<IdealNetDevice>();
    return tid;
}

void
IdealNetDevice::SetChannel(Ptr<IdealChannel> channel)
{
    NS_ABORT_MSG_UNLESS(GetNode(), "Add the device to its node before you set its channel");
    m_context = GetNode()->GetId();
    m_channel = channel;
    channel->m_devices.push_back(this);
    channel->m_mainsPowered.reset();
}

Ptr<Channel>
IdealNetDevice::GetChannel() const
{
    return m_channel;
}

std::vector<Ptr<const Packet>>
IdealNetDevice::ListUnderWay() const
{
    std::vector<Ptr<const Packet>> packets;
    for (const Flight& flight : m_flights)
    {
        if (!flight.frame.control && !flight.frame.broadcast)
        {
            packets.emplace_back(flight.frame.packet);
        }
    }
    return packets;
}

bool
IdealNetDevice::Transmit(Frame frame)
{
    const double nowS = NowS();
    if (!Pay(frame.control ? Activity::CONTROL_TRANSMIT : Activity::TRANSMIT, nowS))
    {
        Drop(frame, m_energy->GetRefusal());
        return false;
    }
    m_txTrace(frame);
    if (frame.broadcast)
    {
        for (TagNetDevice* listener : m_longRange ? ListMainsPowered() : m_neighbours)
        {
            if (listener != this)
            {
                Launch(frame, listener);
            }
        }
        return true;
    }
    TagNetDevice* receiver = nullptr;
    for (TagNetDevice* neighbour : m_neighbours)
    {
        if (neighbour->GetMacAddress() == frame.to)
        {
            receiver = neighbour;
        }
        else if (!frame.control)
        {
            static_cast<IdealNetDevice*>(neighbour)->Pay(Activity::OVERHEAR, nowS);
        }
    }
    if (!receiver)
    {
        Drop(frame, DropReason::LINK_LOSS);
        return true;
    }
    Launch(std::move(frame), receiver);
    return true;
}

const std::vector<TagNetDevice*>&
IdealNetDevice::ListMainsPowered() const
{
    auto& listed = m_channel->m_mainsPowered;
    if (!listed)
    {
        std::copy_if(m_channel->m_devices.begin(),
                     m_channel->m_devices.end(),
                     std::back_inserter(listed.emplace()),
                     [](const IdealNetDevice* device) { return !device->m_energy; });
    }
    return *listed;
}

void
IdealNetDevice::Launch(Frame frame, TagNetDevice* receiver)
{
    auto* target = static_cast<IdealNetDevice*>(receiver);
    m_flights.push_back({std::move(frame), target});
    Simulator::ScheduleWithContext(target->m_context,
                                   m_channel->GetDelay(),
                                   &IdealNetDevice::Land,
                                   this);
}

void
IdealNetDevice::Land()
{
    const auto [frame, receiver] = std::move(m_flights.front());
    m_flights.pop_front();
    const double nowS = NowS();
    if (frame.control && receiver->m_energy && !receiver->m_energy->IsAwake(nowS))
    {
        return;
    }
    if (receiver->Loses(frame.packet))
    {
        Drop(frame, DropReason::LINK_LOSS);
    }
    else if (!receiver->Pay(frame.control ? Activity::CONTROL_RECEIVE : Activity::RECEIVE, nowS))
    {
        Drop(frame, receiver->m_energy->GetRefusal());
    }
    else
    {
        receiver->Deliver(frame);
    }
}

void
IdealNetDevice::DoDispose()
{
    m_channel = nullptr;
    m_flights.clear();
    TagNetDevice::DoDispose();
}

} // namespace ns3::hdr
