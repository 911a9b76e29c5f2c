// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_MONITOR_H
#define HDR_MONITOR_H

#include "../model/protocol/resolved-run.h"
#include "hdr-installation.h"

namespace ns3::hdr
{

/// Counts what happens in an installation, through its trace sources alone.
class Monitor
{
  public:
    /// `parts` must outlive it.
    Monitor(const Installation::Parts& parts, Radios radios);
    ~Monitor();

    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;

    /// Works the run out, when the simulation starts. Throws InputError.
    ResolvedRun& Resolve(const Medium& medium);

    RunResult GetResult() const;
    Sample GetSample() const;

  private:
    static void OnOffer(SourceTally* source, Ptr<const Packet> packet);
    static void OnSourceDrop(SourceTally* source, Ptr<const Packet> packet, DropReason reason);
    void OnDrop(Ptr<const Packet> packet, DropReason reason);
    void OnDelivery(const Delivery& delivery);
    void OnSwitch(uint32_t source, uint8_t path);
    void EndWarmup();
    void CountInFlight(Tally& tally) const;

    /// The source of one of this installation's data packets.
    std::optional<size_t> FindSource(const Ptr<const Packet>& packet) const;

    const Installation::Parts& m_parts;
    Radios m_radios;
    std::vector<NodeIndex> m_sampled;
    std::optional<ResolvedRun> m_run;
    Tally m_tally;
    EventId m_endWarmup;
};

} // namespace ns3::hdr

#endif
