// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_TRAFFIC_H
#define HDR_SLOT_TRAFFIC_H

#include "../model/protocol/control-load.h"

#include "ns3/hdr-pacer.h"
#include "ns3/random-variable-stream.h"

namespace ns3::hdr
{

/// Moves the data of one stretch of time through the network, and charges the relays for it.
///
/// While every relay in use can pay, each gets one bill for the whole stretch. Otherwise, or with
/// lossy links, the packets are walked along their paths one by one, as the packet engine would.
/// Relays on no path stop no packet, so they are billed for several stretches at once.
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

    /// Bills the relays on no path for all that has been moved. Call it before reading their books.
    void BillBystanders(double untilS);

  private:
    struct Sender
    {
        uint32_t route = 0;
        Pacer pacer;
        Pacer before = pacer; ///< As it was at the start of the present stretch.
        uint64_t count = 0;   ///< The packets of that stretch.
    };

    /// One transmission on a path.
    struct Hop
    {
        RadioEnergyModel* receiver = nullptr; ///< Null for the sink.
        std::vector<RadioEnergyModel*> overhearers;
    };

    /// How often a relay relays and overhears: for one packet of a path, or for a whole bill.
    struct Usage
    {
        double relayed = 0;
        double overheard = 0;
    };

    struct Payer
    {
        RadioEnergyModel* radio = nullptr;
        Store* store = nullptr;
        Usage usage;
    };

    /// Payers, and the usage that one packet of each route causes them.
    struct Customers
    {
        void Add(size_t route, double packets);

        std::vector<Payer> payers;
        std::vector<std::vector<std::pair<uint32_t, Usage>>> usageOf; ///< By RouteId.
    };

    void ListCustomers();
    bool TryBulk(double fromS, double untilS);
    bool CanPayEvenly(const Payer& payer, double costJ, double fromS, double untilS) const;
    void BillOverhearing(const Payer& payer, double fromS, double untilS) const;
    void WalkAll(double untilS, Tally& tally, Controller& controller);
    std::optional<DropReason> Walk(const std::vector<Hop>& hops, double timeS);

    RadioCosts m_costs;
    double m_loss;
    Ptr<UniformRandomVariable> m_random;
    std::vector<Sender> m_senders;
    std::vector<std::vector<Hop>> m_hopsOf; ///< By RouteId.
    Customers m_carriers;                   ///< The relays on paths.
    Customers m_bystanders;                 ///< Their other neighbours.
    std::vector<double> m_unbilled;         ///< The packets of each route, for the bystanders.
    std::optional<double> m_unbilledFromS;
    uint32_t m_unbilledStretches = 0;
};

} // namespace ns3::hdr

#endif
