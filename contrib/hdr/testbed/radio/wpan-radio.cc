// SPDX-License-Identifier: GPL-2.0-only
#include "wpan-radio.h"

#include "../compat/clock.h"

#include "ns3/boolean.h"
#include "ns3/llc-snap-header.h"
#include "ns3/log.h"
#include "ns3/lr-wpan-mac-header.h"
#include "ns3/lr-wpan-mac.h"
#include "ns3/lr-wpan-phy.h"
#include "ns3/lr-wpan-spectrum-signal-parameters.h"
#include "ns3/packet-burst.h"
#include "ns3/spectrum-value.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrWpanRadio");

NS_OBJECT_ENSURE_REGISTERED(WpanChannel);
NS_OBJECT_ENSURE_REGISTERED(WpanNetDevice);

namespace
{

/// 70 dB of loss leaves 0 dBm some 35 dB above the noise, so only collisions corrupt a frame.
constexpr double LINK_GAIN = 1e-7;

Mac16Address
ToShortAddress(const Mac48Address& address)
{
    std::array<uint8_t, 6> bytes{};
    address.CopyTo(bytes.data());
    Mac16Address shortAddress;
    shortAddress.CopyFrom(&bytes[4]);
    return shortAddress;
}

Ptr<Packet>
GetPacket(const Ptr<SpectrumSignalParameters>& signal)
{
    return *StaticCast<LrWpanSpectrumSignalParameters>(signal)->packetBurst->Begin();
}

} // namespace

TypeId
WpanChannel::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::WpanChannel")
                            .SetParent<SpectrumChannel>()
                            .SetGroupName("Hdr")
                            .AddConstructor<WpanChannel>();
    return tid;
}

void
WpanChannel::StartTx(Ptr<SpectrumSignalParameters> signal)
{
    m_owners.at(PeekPointer(signal->txPhy))->Radiate(signal);
}

std::size_t
WpanChannel::GetNDevices() const
{
    return m_devices.size();
}

Ptr<NetDevice>
WpanChannel::GetDevice(std::size_t index) const
{
    return m_devices.at(index);
}

void
WpanChannel::DoDispose()
{
    m_devices.clear();
    m_owners.clear();
    SpectrumChannel::DoDispose();
}

TypeId
WpanNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::hdr::WpanNetDevice")
            .SetParent<TagNetDevice>()
            .SetGroupName("Hdr")
            .AddConstructor<WpanNetDevice>()
            .AddAttribute(
                "QueueSize",
                "The most data frames that wait for the channel, and as many control frames.",
                UintegerValue(16),
                MakeUintegerAccessor(&WpanNetDevice::m_queueSize),
                MakeUintegerChecker<uint32_t>(1));
    return tid;
}

void
WpanNetDevice::SetChannel(Ptr<WpanChannel> channel)
{
    NS_ABORT_MSG_IF(channel->m_devices.size() >= MAX_DEVICES,
                    "802.15.4 has addresses for " << MAX_DEVICES << " nodes");
    LimitMtu(MTU);
    m_radio.model = RadioModel::IEEE_802_15_4;
    m_channel = channel;
    m_lower = CreateObject<LrWpanNetDevice>();
    m_lower->SetChannel(channel);
    GetNode()->AddDevice(m_lower);
    m_lower->SetReceiveCallback(MakeCallback(&WpanNetDevice::OnLowerReceive, this));
    const auto mac = m_lower->GetMac();
    mac->SetPanId(1);
    mac->SetShortAddress(ToShortAddress(GetMacAddress()));
    mac->TraceConnectWithoutContext("MacTxOk", MakeCallback(&WpanNetDevice::OnMacSuccess, this));
    mac->TraceConnectWithoutContext("MacTxDequeue", MakeCallback(&WpanNetDevice::OnMacDone, this));
    m_lower->GetPhy()->TraceConnectWithoutContext("PhyRxBegin",
                                                  MakeCallback(&WpanNetDevice::OnPhyRxBegin, this));
    // Far apart for neighbours, lest one take another's acknowledgement for its own.
    m_firstSequenceNumber = static_cast<uint8_t>(97 * channel->m_devices.size());
    channel->m_devices.push_back(this);
    channel->m_owners[PeekPointer(m_lower->GetPhy())] = this;
}

Ptr<LrWpanNetDevice>
WpanNetDevice::GetLowerDevice() const
{
    return m_lower;
}

Ptr<Channel>
WpanNetDevice::GetChannel() const
{
    return m_channel;
}

std::vector<Ptr<const Packet>>
WpanNetDevice::ListUnderWay() const
{
    std::vector<Ptr<const Packet>> packets;
    if (m_attempt && !m_attempt->arrived && !m_attempt->frame.control)
    {
        packets.emplace_back(m_attempt->frame.packet);
    }
    for (const Frame& frame : m_dataQueue)
    {
        packets.emplace_back(frame.packet);
    }
    return packets;
}

uint32_t
WpanNetDevice::GetRetries() const
{
    BooleanValue acknowledged;
    m_lower->GetAttribute("UseAcks", acknowledged);
    return acknowledged ? m_radio.GetRetries() : 0;
}

int64_t
WpanNetDevice::AssignStreams(int64_t stream)
{
    const int64_t taken = TagNetDevice::AssignStreams(stream);
    return taken + m_lower->AssignStreams(stream + taken);
}

bool
WpanNetDevice::Transmit(Frame frame)
{
    std::list<Frame>& queue = frame.control ? m_controlQueue : m_dataQueue;
    // The sink's broadcast may take any number of frames, and it times them to fit.
    if (queue.size() >= m_queueSize && !(frame.broadcast && m_longRange))
    {
        Drop(frame, DropReason::QUEUE_FULL);
        return false;
    }
    queue.push_back(std::move(frame));
    SendNext();
    return true;
}

void
WpanNetDevice::SendNext()
{
    while (!m_attempt && !(m_controlQueue.empty() && m_dataQueue.empty()))
    {
        std::list<Frame>& queue = m_controlQueue.empty() ? m_dataQueue : m_controlQueue;
        const Frame frame = queue.front();
        queue.pop_front();
        if (m_energy && !m_energy->IsWorking(NowS()))
        {
            Drop(frame, m_energy->GetRefusal());
            continue;
        }
        m_attempt = Attempt{frame};
        NoteSent(frame);
        LlcSnapHeader header;
        header.SetType(frame.protocol);
        const Ptr<Packet> packet = frame.packet->Copy();
        packet->AddHeader(header);
        m_lower->Send(packet,
                      ToShortAddress(frame.broadcast ? Mac48Address::GetBroadcast() : frame.to),
                      frame.protocol);
    }
}

void
WpanNetDevice::OnMacSuccess(Ptr<const Packet> /* packet */)
{
    if (m_attempt)
    {
        m_attempt->acknowledged = m_radio.GetRetries() > 0;
    }
}

// Without acknowledgements the MAC is done at the very instant of the arrival, but before it.
void
WpanNetDevice::OnMacDone(Ptr<const Packet> /* packet */)
{
    m_endAttempt = Simulator::ScheduleNow(&WpanNetDevice::EndAttempt, this);
}

// The MAC's own verdict would be wrong whenever an acknowledgement is lost or mistaken.
void
WpanNetDevice::EndAttempt()
{
    const Attempt attempt = *std::exchange(m_attempt, std::nullopt);
    if (!attempt.frame.broadcast && attempt.tries > 0)
    {
        m_outcomeTrace(attempt.frame, attempt.tries, attempt.acknowledged);
    }
    if (!attempt.arrived)
    {
        Drop(attempt.frame, attempt.failure);
    }
    SendNext();
}

void
WpanNetDevice::Radiate(Ptr<SpectrumSignalParameters> signal)
{
    LrWpanMacHeader header;
    GetPacket(signal)->PeekHeader(header);
    const bool acknowledgement = header.IsAcknowledgment();
    const Emission emission = acknowledgement ? m_acknowledgement
                                              : Emission{this,
                                                         m_attempt->frame.to,
                                                         m_attempt->frame.broadcast,
                                                         m_attempt->frame.control,
                                                         false,
                                                         m_attempt->frame.packet->GetSize()};
    const Activity sending = emission.control ? Activity::CONTROL_TRANSMIT : Activity::TRANSMIT;
    const bool paid =
        Pay(acknowledgement ? Activity::ACK_TRANSMIT : sending, NowS(), emission.bytes);
    if (!acknowledgement)
    {
        m_attempt->failure = paid ? DropReason::LINK_LOSS : m_energy->GetRefusal();
        m_attempt->tries += paid ? 1 : 0;
    }
    if (!paid)
    {
        return;
    }
    const bool far = emission.broadcast && m_longRange;
    const std::vector<TagNetDevice*>& listeners = far ? m_channel->m_devices : m_neighbours;
    for (size_t i = 0; i < listeners.size(); ++i)
    {
        if (TagNetDevice* listener = listeners[i]; listener != this)
        {
            Simulator::ScheduleWithContext(listener->GetNode()->GetId(),
                                           Time(0),
                                           &WpanNetDevice::Hear,
                                           static_cast<WpanNetDevice*>(listener),
                                           signal,
                                           emission,
                                           far ? 1 : GetRatios(i).aToB);
        }
    }
}

void
WpanNetDevice::Hear(Ptr<SpectrumSignalParameters> signal, Emission emission, double ratio)
{
    // A dozing tag still hears the acknowledgements of data, and of what it has sent itself.
    const auto& attempt = emission.sender->m_attempt;
    const bool wakes = emission.acknowledgement || (attempt && !attempt->frame.MayBeSleptThrough());
    const bool mayDoze = emission.control && !(wakes && IsAddressee(emission));
    if (m_energy && !(mayDoze ? m_energy->IsAwake(NowS()) : m_energy->IsWorking(NowS())))
    {
        Refuse(emission);
        return;
    }
    if (IsAddressee(emission) && Loses(GetPacket(signal), ratio))
    {
        return;
    }
    const Ptr<SpectrumSignalParameters> received = signal->Copy();
    *received->psd *= LINK_GAIN;
    m_arriving = emission;
    m_lower->GetPhy()->StartRx(received);
}

void
WpanNetDevice::OnPhyRxBegin(Ptr<const Packet> /* packet */)
{
    m_hearing = m_arriving;
    m_acknowledgement = {this, m_arriving.sender->GetMacAddress(), false, m_arriving.control, true};
    if (m_energy && !m_energy->Pay(GetListening(m_arriving), NowS(), m_arriving.bytes))
    {
        Refuse(m_arriving);
        m_hearing.reset();
    }
}

bool
WpanNetDevice::OnLowerReceive(Ptr<NetDevice> /* lower */,
                              Ptr<const Packet> packet,
                              uint16_t /* protocol */,
                              const Address& /* from */)
{
    if (!m_hearing)
    {
        return false;
    }
    // A retry of a frame that has arrived is ignored, as a MAC would by its sequence number.
    auto& attempt = m_hearing->sender->m_attempt;
    if (!m_hearing->broadcast && (!attempt || std::exchange(attempt->arrived, true)))
    {
        NS_LOG_LOGIC("Ignored a repeat from " << m_hearing->sender->GetMacAddress());
        return false;
    }
    const Ptr<Packet> payload = packet->Copy();
    LlcSnapHeader header;
    payload->RemoveHeader(header);
    Deliver({payload,
             m_hearing->sender->GetMacAddress(),
             m_hearing->to,
             header.GetType(),
             m_hearing->control,
             m_hearing->broadcast});
    return true;
}

bool
WpanNetDevice::IsAddressee(const Emission& emission) const
{
    return emission.broadcast || emission.to == GetMacAddress();
}

Activity
WpanNetDevice::GetListening(const Emission& emission) const
{
    if (!IsAddressee(emission))
    {
        return emission.control || emission.acknowledgement ? Activity::CONTROL_OVERHEAR
                                                            : Activity::OVERHEAR;
    }
    if (emission.acknowledgement)
    {
        return Activity::ACK_RECEIVE;
    }
    const Activity control =
        emission.broadcast ? Activity::BROADCAST_RECEIVE : Activity::CONTROL_RECEIVE;
    return emission.control ? control : Activity::RECEIVE;
}

// Lets the sender's drop name the true cause.
void
WpanNetDevice::Refuse(const Emission& emission) const
{
    auto& attempt = emission.sender->m_attempt;
    if (attempt && !emission.acknowledgement && emission.to == GetMacAddress())
    {
        attempt->failure = m_energy->GetRefusal();
    }
}

void
WpanNetDevice::DoInitialize()
{
    const uint32_t retries = GetRetries();
    m_lower->SetAttribute("UseAcks", BooleanValue(retries > 0));
    m_lower->GetMac()->SetMacMaxFrameRetries(static_cast<uint8_t>(retries));
    m_lower->Initialize(); // From ns-3.47, the MAC draws its sequence number then.
    SetSequenceNumber(*m_lower->GetMac(), m_firstSequenceNumber, 0);
    TagNetDevice::DoInitialize();
}

void
WpanNetDevice::DoDispose()
{
    m_endAttempt.Cancel();
    m_channel = nullptr;
    m_lower = nullptr;
    m_controlQueue.clear();
    m_dataQueue.clear();
    m_attempt.reset();
    TagNetDevice::DoDispose();
}

} // namespace ns3::hdr
