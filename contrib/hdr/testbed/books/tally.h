// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TALLY_H
#define HDR_TALLY_H

#include "../timing/demands.h"
#include "measurement.h"
#include "worst-hour.h"

#include <cassert>
#include <map>

namespace ns3::hdr
{

/// The distribution of delays, in memory that does not grow with their number.
class DelayHistogram
{
  public:
    void Add(double delayS);
    void Merge(const DelayHistogram& other);

    /// Absent if there are no delays.
    std::optional<double> GetMeanS() const;

    /// A delay that occurred, at most 0.1% above the least that `share` of them do not exceed.
    std::optional<double> GetQuantileS(double share) const;

  private:
    struct Bin
    {
        uint64_t count = 0;
        double greatestS = 0;
    };

    std::map<uint64_t, Bin> m_bins;
    uint64_t m_count = 0;
    double m_sumS = 0;
};

/// What an engine counts for one source.
struct SourceTally
{
    /// Counted since the warm-up ended.
    struct Measured
    {
        uint64_t offered = 0;
        uint64_t delivered = 0;
        uint64_t switches = 0;
        uint64_t hops = 0; ///< Of all that were delivered.
        DelayHistogram delays;
    };

    void Offer(uint64_t count)
    {
        packets.offered += count;
        measured.offered += count;
    }

    void Deliver(uint64_t count, uint64_t hops)
    {
        measured.hops += count * hops;
        packets.delivered += count;
        measured.delivered += count;
    }

    void Drop(DropReason reason, uint64_t count = 1)
    {
        packets.dropped[static_cast<size_t>(reason)] += count;
    }

    PacketLedger packets;
    Measured measured;
};

/// The frames that were sent since the warm-up ended.
struct FrameTally
{
    double dataTries = 0; ///< Leaves out the packets of direct sources.
    double control = 0;
};

class LinkTruth;

/// What a run's figures follow from, beside its counts.
struct Setup
{
    const Network& network;
    EnergyBudget terms; ///< The costs and the sources' rates, without the relays' amounts.
    std::vector<Readings> readings; ///< Of each source.
    std::vector<NodeIndex> inUse; ///< The relays that the protocol relies on, in increasing order.
    const LinkTruth* links = nullptr; ///< If links change.
};

/// The figures that every protocol has, and what a protocol needs to add its own.
struct Summary
{
    const Network& network;
    std::vector<NodeIndex> inUse;
    std::vector<RelayBooks> before; ///< At the end of the warm-up.
    std::vector<RelayBooks> after;
    std::optional<WorstHour::Hour> worstHour;
    RunResult result{};
    Measurement measured{};
    EnergyBudget budget{};
    std::optional<Ceiling> limit{};

    /// Of a count in the measured time.
    double ToPps(uint64_t count) const
    {
        const double measuredS = result.durationS - result.warmupS;
        return measuredS > 0 ? static_cast<double>(count) / measuredS : 0;
    }

    const std::string& NameSource(size_t source) const
    {
        return network.names[network.sources[source]];
    }

    /// Of the relays in use that had light: the longest share of the time that one was off, and it.
    std::pair<double, NodeIndex> FindEmptiest() const;
};

/// What an engine counts, and the result that follows from it.
class Tally
{
  public:
    explicit Tally(size_t sourceCount);

    SourceTally& operator[](size_t source)
    {
        assert(source < m_sources.size());
        return m_sources[source];
    }

    const SourceTally& operator[](size_t source) const
    {
        return m_sources[source];
    }

    FrameTally& GetFrames()
    {
        return m_frames;
    }

    /// Ends the warm-up. `relays` has the books of every relay at that time.
    void StartMeasuring(double timeS, std::vector<RelayBooks> relays);

    /// The packets of the sources that are not direct, delivered evenly between two times.
    /// `levelsJ` has the levels that the protocol knows of.
    void CountByHour(double fromS,
                     double untilS,
                     uint64_t packets,
                     const std::vector<double>& levelsJ)
    {
        m_worstHour.Add(fromS, untilS, static_cast<double>(packets), levelsJ);
    }

    /// With the same relays' books at `timeS`. With no time measured, rates are 0.
    Summary Summarise(const Setup& setup, double timeS, std::vector<RelayBooks> relays) const;

  private:
    std::vector<SourceTally> m_sources;
    FrameTally m_frames;
    std::optional<double> m_startS;
    WorstHour m_worstHour;
    std::vector<RelayBooks> m_relaysAtStart;
};

} // namespace ns3::hdr

#endif
