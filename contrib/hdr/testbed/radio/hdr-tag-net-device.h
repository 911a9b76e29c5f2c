// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TAG_NET_DEVICE_H
#define HDR_TAG_NET_DEVICE_H

#include "ns3/error-model.h"
#include "ns3/hdr-basic-net-device.h"
#include "ns3/hdr-radio-energy-model.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

namespace ns3::hdr
{

class LinkCourse;
class LinkTruth;

/// The protocol numbers of HDR: the two EtherTypes that IEEE 802 leaves for local experiments.
constexpr uint16_t DATA_PROTOCOL = 0x88B5;
constexpr uint16_t CONTROL_PROTOCOL = 0x88B6;

/// A frame of CONTROL_PROTOCOL that starts with this byte is heard by a tag that dozes, as data is.
constexpr uint8_t WAKING_TYPE = 4;

/// A packet on one hop.
struct Frame
{
    Ptr<Packet> packet;
    Mac48Address from;
    Mac48Address to;
    uint16_t protocol = 0;
    bool control = false;   ///< Charged as a control frame, not as data.
    bool broadcast = false; ///< For every node that hears it.

    bool MayBeSleptThrough() const
    {
        uint8_t type = 0;
        return control && !(protocol == CONTROL_PROTOCOL && packet->CopyData(&type, 1) == 1 &&
                            type == WAKING_TYPE);
    }
};

/// A tag's radio, ideal or 802.15.4. It hears the devices that it is linked to, and pays for each
/// frame through its RadioEnergyModel. One without such a model is mains-powered.
class TagNetDevice : public BasicNetDevice
{
  public:
    /// Tells whether a packet of a protocol is control traffic.
    using Classifier = Callback<bool, Ptr<const Packet>, uint16_t>;

    using FrameTracedCallback = void (*)(const Frame& frame);
    using OutcomeTracedCallback = void (*)(const Frame& frame, uint32_t tries, bool acknowledged);
    using DropTracedCallback = void (*)(Ptr<const Packet> packet, DropReason reason);

    static TypeId GetTypeId();

    void SetEnergyModel(Ptr<RadioEnergyModel> model);
    Ptr<RadioEnergyModel> GetEnergyModel() const;

    /// Without one, control traffic is what has CONTROL_PROTOCOL or is broadcast.
    void SetClassifier(Classifier classifier);

    /// Makes the two devices, which must be on one channel, hear each other.
    /// `ratios.aToB` of this one's frames get to the other, and `ratios.bToA` of the other's here.
    void LinkTo(Ptr<TagNetDevice> other, DeliveryRatios ratios = {});

    /// Nothing stands for the radio's own default.
    void SetRetries(std::optional<uint32_t> retries);

    /// How often it sends a frame again. With 0 it asks for no acknowledgement.
    virtual uint32_t GetRetries() const;

    /// The data packets that this device has taken, and has neither passed on nor dropped.
    virtual std::vector<Ptr<const Packet>> ListUnderWay() const = 0;

    /// Those that it has sent so far, without retries and long-range broadcasts.
    uint64_t CountControlFrames() const
    {
        return m_controlFrames;
    }

    /// Returns the number of streams taken, which does not depend on the attributes.
    virtual int64_t AssignStreams(int64_t stream);

    bool Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) override;
    bool NeedsArp() const override;

  protected:
    /// A trace source that tells its device when something is connected to it.
    class FrameTrace : public TracedCallback<const Frame&>
    {
      public:
        explicit FrameTrace(TagNetDevice* device)
            : m_device(device)
        {
        }

        void ConnectWithoutContext(const CallbackBase& callback);
        void Connect(const CallbackBase& callback, std::string path);

      private:
        TagNetDevice* m_device;
    };

    /// From now on, something outside HDR sees this device's frames.
    virtual void NoteWatcher()
    {
    }

    /// Starts the frame on its way, or drops it and returns false.
    virtual bool Transmit(Frame frame) = 0;

    /// Its first try is on its way.
    void NoteSent(const Frame& frame)
    {
        m_controlFrames += frame.control && !(frame.broadcast && m_longRange) ? 1 : 0;
        m_txTrace(frame);
    }

    /// A mains-powered device always can.
    [[gnu::always_inline]] bool Pay(Activity activity, double nowS, uint32_t bytes = 0) const
    {
        return !m_energy || m_energy->Pay(activity, nowS, bytes);
    }

    /// Draws whether a frame that is meant for this device is lost on a link of that ratio.
    bool Loses(const Ptr<Packet>& packet, double ratio = 1) const
    {
        return (m_errorModel && m_errorModel->IsCorrupt(packet)) ||
               (ratio < 1 && m_linkDraws->GetValue() >= ratio);
    }

    /// As Loses on a perfect link, but it takes none of the draws that decide about other frames,
    /// unless the error model is of a kind that has to see each frame.
    bool LosesAside(const Ptr<Packet>& packet);

    bool HasClassifier() const
    {
        return !m_classifier.IsNull();
    }

    void Deliver(const Frame& frame)
    {
        Deliver(frame, frame.from);
    }

    /// For a caller that has the sender's address at hand, since converting it takes time.
    /// Returns as PassUp does.
    bool Deliver(const Frame& frame, const Address& from);
    void Drop(const Frame& frame, DropReason reason);
    void DoDispose() override;

    /// To one of m_neighbours and back, at this time.
    DeliveryRatios GetRatios(size_t neighbour) const
    {
        return m_courses.empty() ? m_ratios[neighbour] : FollowLink(neighbour);
    }

    Ptr<RadioEnergyModel> m_energy;
    std::vector<TagNetDevice*> m_neighbours;
    std::vector<DeliveryRatios> m_ratios; ///< The usual ones to each neighbour, and back.
    RadioSettings m_radio;
    bool m_longRange = false;
    FrameTrace m_txTrace{this};
    TracedCallback<const Frame&, uint32_t, bool> m_outcomeTrace;

  private:
    friend class TagHelper;
    friend const LinkTruth* FindLinkTruth(const Ptr<NetDevice>& device);

    /// Lets the last link change as m_truth says. `from` and `to` are the indices of its ends.
    void VaryLastLink(NodeIndex from, NodeIndex to);
    DeliveryRatios FollowLink(size_t neighbour) const;
    void SetErrorModel(Ptr<ErrorModel> model);
    Ptr<ErrorModel> GetErrorModel() const;

    std::shared_ptr<const LinkTruth> m_truth;           ///< Null if no link of its network changes.
    std::vector<std::shared_ptr<LinkCourse>> m_courses; ///< Of the links that change; else null.
    Ptr<ErrorModel> m_errorModel;
    Ptr<UniformRandomVariable> m_linkDraws; ///< Null while all its links are perfect.
    Classifier m_classifier;
    Ptr<UniformRandomVariable> m_asideDraws; ///< Made when first needed,
    int64_t m_asideStream = -1;              ///< with this stream.
    uint64_t m_controlFrames = 0;
    FrameTrace m_rxTrace{this};
    TracedCallback<Ptr<const Packet>, DropReason> m_dropTrace;
};

} // namespace ns3::hdr

#endif
