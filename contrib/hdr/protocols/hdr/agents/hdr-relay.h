// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RELAY_H
#define HDR_RELAY_H

#include "ns3/hdr-agent.h"
#include "ns3/hdr-radio-energy-model.h"
#include "ns3/traced-callback.h"

#include <map>

namespace ns3::hdr
{

/// Forwards data along the paths that cross it, and adds its level to their reports.
///
/// A TagNetDevice pays for its own frames. On any other device the relay pays for those that it
/// receives and sends, and nothing is charged for overhearing.
class Relay : public Agent
{
  public:
    static TypeId GetTypeId();

    /// Null makes it a mains relay, which pays for nothing and has no level to report.
    void SetEnergyModel(Ptr<RadioEnergyModel> model);

    /// `position` counts the relays with a store before this one on the path with that RouteId.
    void AddRoute(uint32_t route, uint32_t position, const Address& nextHop);

  private:
    friend class Source; // That of a sensing tag speaks and listens through the tag's relay.

    struct Hop
    {
        uint32_t position = 0;
        Address next;
    };

    void StartApplication() override;
    void Receive(const Ptr<const Packet>& packet, PacketType type) override;
    void Miss(const Ptr<const Packet>& packet) override;
    void DoDispose() override;

    /// Pays to make a packet of the tag's own. Returns why it cannot.
    std::optional<DropReason> Sense();

    /// `own` packets come from the tag's source, and cost no reception.
    void ForwardData(const Ptr<const Packet>& packet, bool own = false);
    void ForwardReport(const Ptr<const Packet>& packet, bool own = false);
    void ForwardErrand(const Ptr<const Packet>& packet);

    Ptr<RadioEnergyModel> m_energy;
    std::function<void(const Ptr<const Packet>&, PacketType)> m_tellSource; ///< If the tag senses.
    bool m_hasMains = false;
    bool m_paysForFrames = false;
    bool m_copies = true; ///< The device may change a packet that it is given.
    std::map<std::pair<uint32_t, uint8_t>, Hop> m_hops; ///< By RouteId and version.
    ReportHeader m_report;                              ///< Kept so that its memory is reused.
    TracedCallback<Ptr<const Packet>, DropReason> m_dropTrace;
};

} // namespace ns3::hdr

#endif
