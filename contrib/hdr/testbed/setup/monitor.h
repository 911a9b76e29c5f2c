// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_MONITOR_H
#define HDR_MONITOR_H

#include "../energy/radios.h"

#include "ns3/net-device-container.h"

namespace ns3::hdr
{

/// Marks a data packet with its source's place in Network::sources, by a byte tag. So the packet
/// must have a byte that stays on it to its end.
void MarkData(const Packet& packet, uint32_t source);

/// Nothing for a packet that has no such mark.
std::optional<uint32_t> FindSource(const Packet& packet);

/// Counts what becomes of data packets in an ns-3 simulation, under any protocol. It sees what tag
/// radios drop and hold, and the protocol tells it the rest.
class Monitor
{
  public:
    /// The devices are by NodeIndex.
    Monitor(const NetDeviceContainer& devices, size_t sourceCount);

    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;

    const Radios& GetRadios() const
    {
        return m_radios;
    }

    Tally& GetTally()
    {
        return m_tally;
    }

    /// For a marked packet. It fits the trace sources named Drop.
    void Drop(Ptr<const Packet> packet, DropReason reason);

    /// `levelsJ` is as for Tally::CountByHour.
    void Deliver(uint32_t source, bool direct, Time delay, const std::vector<double>& levelsJ = {});

    /// Up to now. `queued` has the packets of each source that the protocol holds.
    Summary Summarise(const Setup& setup,
                      const std::vector<uint64_t>& queued,
                      const std::vector<double>& levelsJ = {}) const;

  private:
    NetDeviceContainer m_devices;
    Radios m_radios;
    Tally m_tally;
};

} // namespace ns3::hdr

#endif
