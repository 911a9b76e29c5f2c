// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TESTBED_H
#define HDR_TESTBED_H

#include "ns3/hdr-tag-helper.h"

#include <iosfwd>
#include <memory>

namespace ns3::hdr
{

class Testbed;

/// Gets the sources' readings to a sink, on a Testbed.
///
/// A scenario names a subclass by the last part of its TypeId, in lower case with hyphens, and its
/// attributes are then keys: RplEnergy::LevelStep is "rpl-energy.level_step".
class Protocol : public Object
{
  public:
    static TypeId GetTypeId();

    /// Throws InputError, naming the key that mends it, if it cannot run on such a radio.
    virtual void Check(const RadioSettings& radio) const;

    /// Called once, before the simulation starts. The testbed outlives the simulation.
    virtual void Install(Testbed& testbed) = 0;

    /// A source has made a reading. The protocol may add headers to it, and copy it.
    virtual void Send(NodeIndex source, Ptr<Packet> reading) = 0;

    /// The readings that it holds outside the radios. If it cannot tell, all those that were
    /// neither delivered nor dropped count as in flight.
    virtual std::optional<std::vector<Ptr<const Packet>>> ListHeld() const;

    /// Called after Install. Returns the number of streams taken.
    virtual int64_t AssignStreams(int64_t stream);

    /// It may add remarks of its own.
    virtual void Complete(RunResult& result) const;
};

/// Tags whose sources make readings for a protocol to carry, and the measuring of what becomes of
/// them. TestbedHelper makes one, and aggregates it to the sink's node.
class Testbed : public Object
{
  public:
    static TypeId GetTypeId();

    /// It takes the traffic, the payload and the warm-up from the settings. Throws InputError.
    Testbed(const Network& network,
            const NetDeviceContainer& devices,
            const Settings& settings,
            Ptr<Protocol> protocol);
    ~Testbed() override;

    const Network& GetNetwork() const;
    Ptr<TagNetDevice> GetDevice(NodeIndex node) const;

    /// Null for a node with mains power.
    Ptr<TagEnergySource> GetEnergySource(NodeIndex node) const;

    bool IsSink(NodeIndex node) const;

    /// False for a sink, and for a source with mains power.
    bool Forwards(NodeIndex node) const;

    /// Whether the node is on, and in order.
    bool IsWorking(NodeIndex node) const;

    /// Calls the function soon after the node has stopped working, and after it has started again.
    /// What it is told is whether the node has lost its memory since the last call.
    void WatchPower(NodeIndex node, std::function<void(bool lost)> function);

    /// Whether the packet holds one of the readings.
    static bool IsData(const Packet& packet);

    /// The protocol calls one of these at the end of each reading, unless a radio has dropped it.
    void Deliver(const Packet& reading, uint32_t hops);
    void Drop(Ptr<const Packet> reading, DropReason reason);

    /// Returns the number of streams taken.
    int64_t AssignStreams(int64_t stream);

    /// So far, by place in Network::sources.
    uint64_t CountDelivered(size_t source) const;

    /// The figures up to now. Call it before Simulator::Destroy.
    RunResult GetResult() const;

    /// Each source's delivery ratio and throughput beside its limit, and any doubts and notes.
    void PrintResult(std::ostream& os) const;

  private:
    struct State;

    void DoDispose() override;

    std::unique_ptr<State> m_state;
};

/// Installs tags, their traffic and any protocol but HDR on a container of nodes.
class TestbedHelper : public TagHelper
{
  public:
    /// Also takes the traffic, the payload and the warm-up.
    void Configure(const Settings& settings) override;

    /// The rate at which each source makes readings. One must be set.
    void SetDemand(double ratePps);

    /// Rates and delays are measured from this long after Install.
    void SetWarmup(Time warmup);

    /// Node i of the container is node i of the network.
    Ptr<Testbed> Install(const NodeContainer& nodes,
                         const Network& network,
                         Ptr<Protocol> protocol) const;

    /// The same for a protocol by its name, such as "rpl", with Settings::attributes.
    Ptr<Testbed> Install(const NodeContainer& nodes,
                         const Network& network,
                         const std::string& protocol) const;

  private:
    Settings m_settings;
};

} // namespace ns3::hdr

#endif
