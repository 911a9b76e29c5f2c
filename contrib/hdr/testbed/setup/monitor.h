// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_MONITOR_H
#define HDR_MONITOR_H

#include "../energy/radios.h"

#include "ns3/hdr-tag-net-device.h"
#include "ns3/net-device-container.h"

namespace ns3::hdr
{

/// What a data packet is known by.
struct Mark
{
    uint32_t source = 0; ///< Its place in Network::sources.
    Time made;           ///< When it was marked.
};

/// The mark is a byte tag. So the packet must have a byte that stays on it to its end.
void MarkData(const Packet& packet, uint32_t source);

std::optional<Mark> FindMark(const Packet& packet);

/// Counts what becomes of data packets in an ns-3 simulation, under any protocol. It sees what tag
/// radios send, drop and hold, and the protocol tells it the rest.
class Monitor
{
  public:
    /// The devices are by NodeIndex. With `tagsOnly`, the protocol adds the control frames of mains
    /// sources itself.
    Monitor(const Network& network, const NetDeviceContainer& devices, bool tagsOnly = false);

    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;

    const NetDeviceContainer& GetDevices() const
    {
        return m_devices;
    }

    const Radios& GetRadios() const
    {
        return m_radios;
    }

    Tally& GetTally()
    {
        return m_tally;
    }

    const Tally& GetTally() const
    {
        return m_tally;
    }

    /// Ends the warm-up. `metered` is as for OpenBooks.
    void StartMeasuring(const std::vector<NodeIndex>& metered);

    /// For a marked packet. It fits the trace sources named Drop.
    void Drop(Ptr<const Packet> packet, DropReason reason);

    /// `levelsJ` is as for Tally::CountByHour.
    void Deliver(uint32_t source, size_t hops, Time delay, const std::vector<double>& levelsJ = {});

    /// How often the node has sent data to another neighbour than before, since the warm-up ended.
    /// Nothing if it has never sent any.
    std::optional<uint64_t> CountTurns(NodeIndex node) const;

    /// Up to now. `queued` has the packets of each source that the protocol holds. Without it, all
    /// that were neither delivered nor dropped are taken to be in flight.
    Summary Summarise(const Setup& setup,
                      const std::optional<std::vector<uint64_t>>& queued,
                      const std::vector<double>& levelsJ = {}) const;

  private:
    /// The data that one node has sent.
    struct Sender
    {
        void OnOutcome(const Frame& frame, uint32_t tries, bool acknowledged);

        Monitor* monitor = nullptr;
        std::vector<std::pair<Mac48Address, uint64_t>> packets{}; ///< The latest addressee first.
        uint64_t turns = 0;
    };

    double CountControlFrames() const;

    NetDeviceContainer m_devices;
    Radios m_radios;
    Tally m_tally;
    std::vector<bool> m_direct; ///< By source.
    bool m_anyDirect = false;
    std::vector<Sender> m_senders;
    std::vector<const TagNetDevice*> m_counted; ///< Those whose control frames count.
    double m_controlAtStart = 0;
};

} // namespace ns3::hdr

#endif
