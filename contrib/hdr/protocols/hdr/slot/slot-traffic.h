// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_TRAFFIC_H
#define HDR_SLOT_TRAFFIC_H

#include "../agents/resolved-run.h"
#include "lossy-links.h"
#include "slot-stores.h"

#include "ns3/hdr-pacer.h"

#include <boost/container/flat_set.hpp>

namespace ns3::hdr
{

/// Moves the data of one step through the network, and charges the relays for it.
///
/// If every relay in use could pay even though each packet took all its retries, each gets one bill
/// for the whole step. Otherwise the packets are walked along their paths one by one. That choice
/// comes before any draw, or it would favour the cheap draws. Under a forecast with a wide window,
/// the bills go by a RetryBatch.
///
/// A *bystander* overhears data but has no place among the stores. It can stop no packet, so it is
/// billed for several steps at once.
class SlotTraffic
{
  public:
    /// Each relay on a path must have a place. `pacers` has one for each source.
    SlotTraffic(const ResolvedRun& run,
                const std::vector<Pacer>& pacers,
                SlotStores& stores,
                LossyLinks& links,
                Dice& dice);

    const Pacer& GetPacer(size_t source) const
    {
        return m_senders[source].pacer;
    }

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

    /// Takes the stores from one time to the other, counts the packets in the tallies, and tells
    /// the controller of those that arrive. Returns how many arrived from sources that are not
    /// direct.
    uint64_t Move(double fromS,
                  double untilS,
                  Tally& tally,
                  PathTally& paths,
                  Controller& controller);

    /// Call it when a link of the paths has changed.
    void FollowLinks();

    /// For all that has been moved until now.
    void BillBystanders(double nowS);

  private:
    struct Sender
    {
        bool direct = false;
        uint32_t route = 0;
        Pacer pacer;
        Pacer atEnd{};     ///< The pacer after the present step.
        int64_t count = 0; ///< The packets of the present step.
        int64_t arrived = 0;
        double tries = 0;
        std::optional<uint32_t> tag{}; ///< Its place, if it is a sensing tag.
    };

    struct Overhearer
    {
        NodeIndex node = 0;
        uint32_t place = 0;
        double costJ = 0;
    };

    struct Hop
    {
        LossyHop& link;
        NodeIndex from = 0;
        NodeIndex to = 0;
        uint32_t fromPlace = 0;
        uint32_t toPlace = 0;
        FrameCosts costs{};                    ///< Each at the end that pays it.
        std::vector<Overhearer> overhearers{}; ///< Those with places.
        RetryBatch batch{};
    };

    struct RouteState
    {
        std::vector<Hop> hops;
        int64_t uncounted = 0; ///< Its lossless packets that m_framesSent does not have yet.
    };

    struct Bystander
    {
        Store& store;
        boost::container::flat_set<NodeIndex> overheard;
        double costJ = 0;
        double billedFrames = 0;
    };

    template <typename Bills>
    void Charge(const Hop& hop, const Crossing& crossing, Bills& bills) const;

    void PayByTariff(double untilS);
    const std::vector<Bill>& ListLosslessBills();
    void CountLossless();
    void DrawInBulk(Tally& tally, double batchPackets);
    void WalkAll(const Radios& radios, double untilS, Tally& tally);
    std::optional<DropReason> Walk(const Radios& radios, Sender& sender, double timeS);

    SlotStores& m_stores;
    Dice& m_dice;
    double m_tryJ =
        0; ///< The most that a relay pays to get a packet, and for one try at sending it.
    bool m_lossy = false;   ///< Some hop can lose a frame.
    double m_mostTries = 1; ///< That a packet can take on a hop whose receiver works.
    double m_dearestJ = 0;  ///< The most that a lossless packet costs one place.
    std::vector<Sender> m_senders;
    std::vector<RouteState> m_routes; ///< By RouteId.
    std::vector<Bill> m_due;          ///< By place, for the present step.
    std::vector<double> m_framesSent; ///< Of data so far, by NodeIndex.
    std::vector<Bystander> m_bystanders;
    double m_unbilledFromS = 0; ///< The start of the first step that they have not paid for.
    uint32_t m_unbilledSteps = 0;
};

} // namespace ns3::hdr

#endif
