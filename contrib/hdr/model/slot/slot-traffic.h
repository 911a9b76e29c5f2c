// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_TRAFFIC_H
#define HDR_SLOT_TRAFFIC_H

#include "../experiment/tally.h"
#include "../protocol/control-load.h"

#include "ns3/hdr-pacer.h"
#include "ns3/random-variable-stream.h"

namespace ns3::hdr
{

/// Moves the data of one stretch of time through the network, and charges the relays for it.
///
/// While every relay in use can pay, each gets one bill for the whole stretch. Otherwise, or with
/// lossy links, the packets are walked along their paths one by one, as the packet engine would.
class SlotTraffic
{
  public:
    /// `random` draws the losses on links.
    SlotTraffic(const Experiment& experiment,
                const Radios& radios,
                Ptr<UniformRandomVariable> random);

    void Command(size_t source, double timeS, uint8_t path, double ratePps)
    {
        m_senders[source].route = RouteId(source, path);
        m_senders[source].pacer.SetRate(timeS, ratePps);
    }

    /// Counts the packets in the tally, and tells the controller of those that arrive.
    void Move(double fromS, double untilS, Tally& tally, Controller& controller);

  private:
    struct Sender
    {
        uint32_t route = 0;
        Pacer pacer;
        double firstDueS = 0; ///< Of the packets in the present stretch.
        uint64_t count = 0;
    };

    /// One transmission on a path.
    struct Hop
    {
        RadioEnergyModel* receiver = nullptr; ///< Null for the sink.
        std::vector<RadioEnergyModel*> overhearers;
    };

    /// How often a relay relays and overhears: for one packet of a path, or in a whole stretch.
    struct Usage
    {
        double relayed = 0;
        double overheard = 0;
    };

    struct Lane
    {
        std::vector<Hop> hops;
        std::vector<std::pair<uint32_t, Usage>> usage; ///< By index into m_payers.
    };

    struct Payer
    {
        RadioEnergyModel* radio = nullptr;
        Store* store = nullptr;
        Usage usage;
    };

    bool TryBulk(double fromS, double untilS);
    bool CanPayEvenly(const Payer& payer, double fromS, double untilS) const;
    void WalkAll(double untilS, Tally& tally, Controller& controller);
    std::optional<DropReason> Walk(const Lane& lane, double timeS);

    RadioCosts m_costs;
    double m_loss;
    Ptr<UniformRandomVariable> m_random;
    std::vector<Sender> m_senders;
    std::vector<Lane> m_lanes;   ///< By RouteId.
    std::vector<Payer> m_payers; ///< The relays on a path or next to one.
};

} // namespace ns3::hdr

#endif
