// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_ROUTER_H
#define HDR_ROUTER_H

#include "hdr-testbed.h"

#include <cstring>

// For protocols in which each node chooses the next hop by itself.

namespace ns3::hdr
{

class HopByHop;

/// The eight bytes of a data packet's header that are the protocol's own. They start at 0.
struct RoutingFields
{
    uint32_t value = 0;
    uint32_t flags = 0;
};

/// A control frame that has arrived.
struct Message
{
    NodeIndex from = 0;
    bool broadcast = false;
    Ptr<const Packet> packet;

    /// Its first bytes as the struct that was sent. Any that it lacks are 0.
    template <typename Content>
    Content Read() const
    {
        std::array<uint8_t, sizeof(Content)> bytes{};
        packet->CopyData(bytes.data(), bytes.size());
        Content content;
        std::memcpy(static_cast<void*>(&content), bytes.data(), bytes.size());
        return content;
    }
};

/// One node's memory and decisions. It is destroyed when its tag turns off or fails, and a new one
/// is made when the tag works again. It knows only its own node, and what frames tell it.
class Router
{
  public:
    virtual ~Router() = default;

    /// The protected functions work from this call on.
    virtual void Start() = 0;

    virtual void Receive(const Message& message) = 0;

    /// The neighbour to pass a data packet to, or nothing to drop it. `from` is absent for the
    /// node's own reading.
    virtual std::optional<NodeIndex> Route(std::optional<NodeIndex> from,
                                           RoutingFields& fields) = 0;

    /// What became of a data or control frame for one neighbour. Without retries, none is
    /// acknowledged.
    virtual void OnSent(NodeIndex /* to */, uint32_t /* tries */, bool /* acknowledged */)
    {
    }

  protected:
    bool IsSink() const;

    /// False for a sink, and for a source with mains power, which must offer no route.
    bool Forwards() const;

    /// What its store holds above the off level, as a share of the most. It is 1 on mains power.
    double GetLevel() const;

    /// From 0 to 1.
    double DrawUniform() const;

    /// Calls the function after that time, unless the router is gone or the event is cancelled.
    EventId After(Time delay, std::function<void()> function) const;

    /// Sends a plain struct to a neighbour, or with no `to` to all of them. The frame has `bytes`,
    /// and is paid for by that length.
    template <typename Content>
    void Send(std::optional<NodeIndex> to, const Content& content, uint32_t bytes = sizeof(Content))
    {
        static_assert(std::is_trivially_copyable_v<Content>);
        SendBytes(to, &content, sizeof content, bytes);
    }

  private:
    friend class HopByHop;

    void SendBytes(std::optional<NodeIndex> to, const void* content, size_t size, uint32_t bytes);

    HopByHop* m_protocol = nullptr;
    NodeIndex m_node = 0;
    std::shared_ptr<bool> m_life = std::make_shared<bool>(); ///< Its timers watch this.
};

/// Forwards data as each node's Router says. A data packet has a header as long as HDR's, and is
/// dropped after 64 hops.
class HopByHop : public Protocol
{
  public:
    static TypeId GetTypeId();

    void Install(Testbed& testbed) override;
    void Send(NodeIndex source, Ptr<Packet> reading) override;
    std::optional<std::vector<Ptr<const Packet>>> ListHeld() const override;
    int64_t AssignStreams(int64_t stream) override;

  protected:
    virtual std::unique_ptr<Router> MakeRouter() = 0;

    void DoDispose() override;

  private:
    friend class Router;
    struct Station;

    Testbed* m_testbed = nullptr;
    std::vector<std::shared_ptr<Station>> m_stations; ///< By NodeIndex.
    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
};

} // namespace ns3::hdr

#endif
