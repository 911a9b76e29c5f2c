// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_INSTALLATION_H
#define HDR_INSTALLATION_H

#include "ns3/hdr-experiment.h"
#include "ns3/hdr-relay.h"
#include "ns3/hdr-sink.h"
#include "ns3/hdr-source.h"
#include "ns3/hdr-tag-energy-source.h"
#include "ns3/net-device-container.h"

#include <iosfwd>

namespace ns3::hdr
{

/// One HDR network in a simulation, as HdrHelper::Install made it. It is aggregated to the sink's
/// node. The parts' attributes can be changed until the simulation starts.
class Installation : public Object
{
  public:
    struct Parts
    {
        Network network;
        Plan plan;
        NetDeviceContainer devices;
        Ptr<Sink> sink;
        std::vector<Ptr<Source>> sources;
        std::vector<Ptr<Relay>> relays; ///< Those on paths.
        RateLaw law;                    ///< Or empty, for the sink's own.
        Time warmup;
        SwitchingRule rule{}; ///< Or empty, likewise.
    };

    static TypeId GetTypeId();

    explicit Installation(Parts parts);
    ~Installation() override;

    const Network& GetNetwork() const;
    const Plan& GetPlan() const;

    /// By NodeIndex.
    NetDeviceContainer GetDevices() const;

    Ptr<Sink> GetSink() const;

    /// By place in Network::sources.
    Ptr<Source> GetSource(size_t source) const;

    /// Null for a node with mains power.
    Ptr<TagEnergySource> GetEnergySource(NodeIndex node) const;

    /// Adds a device to the sink (the first in the container) and to each source, on which an IP
    /// stack or a packet socket reaches the sink through HDR. Sources then send nothing else.
    NetDeviceContainer InstallTunnel();

    /// Returns the number of streams taken.
    int64_t AssignStreams(int64_t stream);

    /// The figures up to now. Call it before Simulator::Destroy.
    RunResult GetResult() const;

    /// Levels, rates and paths now.
    Sample GetSample() const;

    /// A short table of GetResult: each source's throughput beside what it can attain, the
    /// total, and any doubts.
    void PrintResult(std::ostream& os) const;

  private:
    struct Run;

    void Start();
    Run& GetRun() const;
    void DoDispose() override;

    Parts m_parts;
    std::unique_ptr<Run> m_run;
    EventId m_start;
};

} // namespace ns3::hdr

#endif
