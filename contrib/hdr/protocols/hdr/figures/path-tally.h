// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PATH_TALLY_H
#define HDR_PATH_TALLY_H

#include "hdr-experiment.h"
#include "shares.h"

namespace ns3::hdr
{

/// What HDR counts beside the testbed's Tally, and the figures that it adds to a summary.
class PathTally
{
  public:
    explicit PathTally(size_t sourceCount)
        : m_delivered(2 * sourceCount)
    {
    }

    void Deliver(uint32_t route, uint64_t packets)
    {
        m_delivered[route] += packets;
    }

    /// Ends the warm-up. `restraints` is the sink's, or empty if it has not started.
    void StartMeasuring(std::vector<Restraint> restraints);

    /// With the sink's restraints at the summary's end. The remarks are worded for a scenario.
    RunResult Complete(Summary summary,
                       const RunFacts& run,
                       std::vector<Restraint> restraints) const;

  private:
    std::vector<uint64_t> m_delivered; ///< By RouteId, since the warm-up ended.
    std::vector<Restraint> m_restraintsAtStart;
};

/// The relays that are on a path, or may come onto one.
std::vector<NodeIndex> ListUsableRelays(const Network& network, const Plan& plan);

/// The sink's decisions and the deliveries so far. The levels are left to the engine.
Sample TakeSample(double timeS, const SinkView& view, const Tally& tally);

} // namespace ns3::hdr

#endif
