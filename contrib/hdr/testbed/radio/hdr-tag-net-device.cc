// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-tag-net-device.h"

#include "../compat/attributes.h"
#include "../compat/clock.h"
#include "../timing/link-truth.h"

#include "ns3/boolean.h"
#include "ns3/integer.h"
#include "ns3/log.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"

#include <typeinfo>
#include <utility>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrTagNetDevice");

NS_OBJECT_ENSURE_REGISTERED(TagNetDevice);

namespace
{

/// The chance of a loss, if it is the same for each frame whatever has gone before.
std::optional<double>
FindPlainLoss(const ErrorModel* model)
{
    if (!model)
    {
        return 0;
    }
    const auto* rate = dynamic_cast<const RateErrorModel*>(model);
    if (typeid(*model) != typeid(RateErrorModel) ||
        rate->GetUnit() != RateErrorModel::ERROR_UNIT_PACKET)
    {
        return std::nullopt;
    }
    return rate->IsEnabled() ? rate->GetRate() : 0;
}

} // namespace

void
TagNetDevice::FrameTrace::ConnectWithoutContext(const CallbackBase& callback)
{
    TracedCallback::ConnectWithoutContext(callback);
    m_device->NoteWatcher();
}

void
TagNetDevice::FrameTrace::Connect(const CallbackBase& callback, std::string path)
{
    TracedCallback::Connect(callback, std::move(path));
    m_device->NoteWatcher();
}

TypeId
TagNetDevice::GetTypeId()
{
    static TypeId tid = AddSettings(
        TypeId("ns3::hdr::TagNetDevice")
            .SetParent<BasicNetDevice>()
            .SetGroupName("Hdr")
            .AddAttribute(
                "ReceiveErrorModel",
                "Decides which of the frames meant for this device it never hears.",
                PointerValue(),
                MakePointerAccessor(&TagNetDevice::SetErrorModel, &TagNetDevice::GetErrorModel),
                MakePointerChecker<ErrorModel>())
            .AddAttribute("LongRange",
                          "Whether its broadcasts reach every node, as those of HDR's sink do.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&TagNetDevice::m_longRange),
                          MakeBooleanChecker())
            .AddTraceSource("MacTx",
                            "A frame is sent. Retries do not count.",
                            MakeTraceSourceAccessor(&TagNetDevice::m_txTrace),
                            "ns3::hdr::TagNetDevice::FrameTracedCallback")
            .AddTraceSource("MacRx",
                            "A frame that is meant for this device has arrived.",
                            MakeTraceSourceAccessor(&TagNetDevice::m_rxTrace),
                            "ns3::hdr::TagNetDevice::FrameTracedCallback")
            .AddTraceSource(
                "Outcome",
                "It is done with a frame for one node: after how many tries, and whether "
                "an acknowledgement came.",
                MakeTraceSourceAccessor(&TagNetDevice::m_outcomeTrace),
                "ns3::hdr::TagNetDevice::OutcomeTracedCallback")
            .AddTraceSource("Drop",
                            "A data packet given to this device will not reach the next node.",
                            MakeTraceSourceAccessor(&TagNetDevice::m_dropTrace),
                            "ns3::hdr::TagNetDevice::DropTracedCallback"),
        &TagNetDevice::m_radio);
    return tid;
}

void
TagNetDevice::SetEnergyModel(Ptr<RadioEnergyModel> model)
{
    m_energy = model;
}

Ptr<RadioEnergyModel>
TagNetDevice::GetEnergyModel() const
{
    return m_energy;
}

void
TagNetDevice::SetErrorModel(Ptr<ErrorModel> model)
{
    m_errorModel = model;
    if (!FindPlainLoss(PeekPointer(model)))
    {
        NoteWatcher();
    }
}

Ptr<ErrorModel>
TagNetDevice::GetErrorModel() const
{
    return m_errorModel;
}

void
TagNetDevice::SetClassifier(Classifier classifier)
{
    m_classifier = classifier;
}

void
TagNetDevice::LinkTo(Ptr<TagNetDevice> other, DeliveryRatios ratios)
{
    NS_ABORT_MSG_UNLESS(GetChannel() && GetChannel() == other->GetChannel() &&
                            PeekPointer(other) != this,
                        "A link needs two devices on one channel");
    const auto add = [](TagNetDevice& from, TagNetDevice& to, DeliveryRatios itsRatios) {
        from.m_neighbours.push_back(&to);
        from.m_ratios.push_back(itsRatios);
        if (itsRatios.bToA < 1 && !from.m_linkDraws)
        {
            from.m_linkDraws = CreateObject<UniformRandomVariable>();
        }
    };
    add(*this, *other, ratios);
    add(*other, *this, {ratios.bToA, ratios.aToB});
}

void
TagNetDevice::VaryLastLink(NodeIndex from, NodeIndex to)
{
    if (const std::optional<LinkCourse> course = m_truth->Follow(from, to, m_ratios.back()))
    {
        m_courses.resize(m_ratios.size());
        m_courses.back() = std::make_shared<LinkCourse>(*course);
        m_linkDraws = m_linkDraws ? m_linkDraws : CreateObject<UniformRandomVariable>();
    }
}

DeliveryRatios
TagNetDevice::FollowLink(size_t neighbour) const
{
    return neighbour < m_courses.size() && m_courses[neighbour]
               ? m_courses[neighbour]->GetRatios(NowS())
               : m_ratios[neighbour];
}

void
TagNetDevice::SetRetries(std::optional<uint32_t> retries)
{
    m_radio.retries = retries;
}

uint32_t
TagNetDevice::GetRetries() const
{
    return m_radio.retries.value_or(0);
}

int64_t
TagNetDevice::AssignStreams(int64_t stream)
{
    if (const auto rate = DynamicCast<RateErrorModel>(m_errorModel))
    {
        rate->AssignStreams(stream);
    }
    else if (const auto burst = DynamicCast<BurstErrorModel>(m_errorModel))
    {
        burst->AssignStreams(stream);
    }
    m_asideStream = stream + 1; // A model that takes this one too is no plain one.
    m_asideDraws = nullptr;
    if (m_linkDraws)
    {
        m_linkDraws->SetStream(stream + 2);
    }
    return 3;
}

bool
TagNetDevice::Send(Ptr<Packet> packet, const Address& to, uint16_t protocol)
{
    NS_ABORT_MSG_IF(packet->GetSize() > GetMtu(),
                    "A packet of " << packet->GetSize() << " bytes exceeds the MTU of "
                                   << GetMtu());
    Frame frame{packet, GetMacAddress(), Mac48Address::ConvertFrom(to), protocol};
    frame.broadcast = frame.to.IsGroup();
    frame.control = m_classifier.IsNull() ? protocol == CONTROL_PROTOCOL || frame.broadcast
                                          : m_classifier(packet, protocol);
    return Transmit(std::move(frame));
}

bool
TagNetDevice::NeedsArp() const
{
    return true;
}

bool
TagNetDevice::LosesAside(const Ptr<Packet>& packet)
{
    const std::optional<double> loss = FindPlainLoss(PeekPointer(m_errorModel));
    if (loss > 0 && !m_asideDraws)
    {
        m_asideDraws =
            CreateObjectWithAttributes<UniformRandomVariable>("Stream",
                                                              IntegerValue(m_asideStream));
    }
    return loss ? *loss > 0 && m_asideDraws->GetValue() < *loss : Loses(packet);
}

bool
TagNetDevice::Deliver(const Frame& frame, const Address& from)
{
    m_rxTrace(frame);
    return PassUp(frame.packet, frame.protocol, from, frame.broadcast);
}

void
TagNetDevice::Drop(const Frame& frame, DropReason reason)
{
    if (!frame.control && !frame.broadcast)
    {
        NS_LOG_INFO("Dropped from " << frame.from << " to " << frame.to << ": "
                                    << ToString(reason));
        m_dropTrace(frame.packet, reason);
    }
}

void
TagNetDevice::DoDispose()
{
    m_energy = nullptr;
    m_errorModel = nullptr;
    m_neighbours.clear();
    m_classifier.Nullify();
    BasicNetDevice::DoDispose();
}

} // namespace ns3::hdr
