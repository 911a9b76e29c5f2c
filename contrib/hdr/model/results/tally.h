// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TALLY_H
#define HDR_TALLY_H

#include "ns3/hdr-plan.h"
#include "ns3/hdr-result.h"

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
        std::array<uint64_t, 2> delivered{};
        uint64_t switches = 0;
        DelayHistogram delays;
    };

    void Offer(uint64_t count)
    {
        packets.offered += count;
        measured.offered += count;
    }

    void Deliver(size_t path, uint64_t count)
    {
        packets.delivered += count;
        measured.delivered[path] += count;
    }

    void Drop(DropReason reason)
    {
        ++packets.dropped[static_cast<size_t>(reason)];
    }

    PacketLedger packets;
    Measured measured;
};

/// What an engine counts, and the result that follows from it.
class Tally
{
  public:
    explicit Tally(size_t sourceCount);

    SourceTally& operator[](size_t source)
    {
        return m_sources[source];
    }

    const SourceTally& operator[](size_t source) const
    {
        return m_sources[source];
    }

    /// Ends the warm-up. `relays` has the books of every relay at that time.
    void StartMeasuring(double timeS, const std::vector<RelayResult>& relays);

    /// `relays` has the same relays at `timeS`. With no time measured, rates are 0.
    RunResult Summarise(const Plan& plan,
                        double timeS,
                        std::vector<RelayResult> relays,
                        double packetJ) const;

  private:
    std::vector<SourceTally> m_sources;
    std::optional<double> m_startS;
    std::vector<double> m_harvestedJ; ///< By each relay before m_startS.
};

} // namespace ns3::hdr

#endif
