// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_TRAFFIC_H
#define HDR_SLOT_TRAFFIC_H

#include "../model/protocol/resolved-run.h"
#include "lossy-hop.h"

#include "ns3/hdr-pacer.h"

namespace ns3::hdr
{

/// Moves the data of one span of time through the network, and charges the relays for it.
///
/// While every relay in use can pay, each gets one bill for the whole span. Otherwise the packets
/// are walked along their paths one by one, as the packet engine would. Relays on no path stop no
/// packet, so they are billed for several spans at once.
class SlotTraffic
{
  public:
    SlotTraffic(const ResolvedRun& run, Dice& dice);

    void Command(size_t source, double timeS, uint8_t path, double ratePps)
    {
        m_senders[source].route = RouteId(source, path);
        m_senders[source].pacer.SetRate(timeS, ratePps);
    }

    /// Whether a source already has these orders.
    bool Obeys(size_t source, uint8_t path, double ratePps) const
    {
        return m_senders[source].route == RouteId(source, path) &&
               m_senders[source].pacer.GetRatePps() == ratePps;
    }

    /// Counts the packets in the tally, and tells the controller of those that arrive. The relays
    /// on paths must be at `fromS`, and their supply must not change before `untilS`.
    /// Returns how many arrived from sources that are not direct.
    uint64_t Move(double fromS, double untilS, Tally& tally, Controller& controller);

    /// Bills the relays on no path for all that has been moved. Call it before reading their books.
    void BillBystanders(double untilS);

  private:
    struct Sender
    {
        bool direct = false;
        uint32_t route = 0;
        Pacer pacer;
        Pacer before = pacer; ///< As it was at the start of the present span.
        uint64_t count = 0;   ///< The packets of that span.
        uint64_t arrived = 0;
    };

    /// A node on a path, and what it has done in the present span.
    struct Station
    {
        RadioEnergyModel* radio = nullptr; ///< Null for the sink and the sources.
        Store* store = nullptr;
        std::vector<uint32_t> listeners; ///< The stations that pay to overhear it.
        double unbilledTries = 0;        ///< Since the bystanders were last billed.
        int64_t tries = 0;
        int64_t overheard = 0;
        double dataJ = 0;
        double acksJ = 0;
    };

    struct Hop
    {
        uint32_t from = 0; ///< Stations.
        uint32_t to = 0;
        LossyHop link;
    };

    /// A relay on no path, and the stations that it overhears.
    struct Bystander
    {
        Store* store = nullptr;
        std::vector<uint32_t> stations;
    };

    void ListListeners(const ResolvedRun& run, const std::map<NodeIndex, uint32_t>& places);
    void DrawInBulk();
    bool BillInBulk(double untilS);
    void WalkAll(double untilS, Tally& tally);
    std::optional<DropReason> Walk(std::vector<Hop>& hops, double timeS);

    FrameCosts m_costs;
    uint32_t m_retries;
    std::vector<Sender> m_senders;
    std::vector<Station> m_stations;
    std::vector<std::vector<Hop>> m_hopsOf; ///< By RouteId.
    std::vector<Bystander> m_bystanders;
    std::optional<double> m_unbilledFromS;
    uint32_t m_unbilledSpans = 0;
};

} // namespace ns3::hdr

#endif
