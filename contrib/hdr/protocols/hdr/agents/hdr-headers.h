// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_HEADERS_H
#define HDR_HEADERS_H

// HDR's packets. Integers are in network order, and real numbers are IEEE 754 doubles in the same.
//
//   data       1 | route (4) | protocol of the payload (2) | time of offer in ns (8) | payload
//   report     2 | route (4) | first relay (4) | doze order (1) | count (2) | levels in J (8 each)
//   broadcast  3 | first source (4) | count (2) | a command for each: path (1) | rate in pkt/s (8)
//   errand     4 | route (4) | kind and way (1) | place (2) | count (2) | harvest in J (8) |
//              only if it asks: spendable energy in J (4, a float) | nodes (3 each)
//
// The top byte of a route is the version of its path. The top bit of the doze order says that the
// source is idle, and the next that each level is followed by its relay's harvest in J (8). The
// bits above the path's lowest hold the sink's haste (three) and the version (four).
//
// Deserialize returns 0, and leaves the header unusable, if the bytes are not such a header.

#include "ns3/hdr-controller.h"
#include "ns3/hdr-errand.h"
#include "ns3/header.h"
#include "ns3/packet.h"

namespace ns3::hdr
{

/// The first byte of each packet.
enum class PacketType : uint8_t
{
    DATA = 1,
    REPORT = 2,
    BROADCAST = 3,
    ERRAND = 4,
};

class DataHeader : public Header
{
  public:
    static constexpr uint32_t SIZE = DATA_HEADER_BYTES;

    /// The route and version of a data packet, in less time than the whole header takes.
    static std::optional<std::pair<uint32_t, uint8_t>> PeekPath(const Packet& packet);

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    uint32_t route = 0;    ///< A RouteId.
    uint16_t protocol = 0; ///< 0 for the filler that a saturated source sends.
    uint64_t offeredNs = 0;
    uint8_t version = 0; ///< Of the path. Only an adaptive sink changes it.
};

/// Travels along one path and gathers its relays' levels.
class ReportHeader : public Header
{
  public:
    /// How many levels fit in a frame. A longer path is covered by several reports.
    static uint32_t GetRoom(uint16_t mtu);
    static uint32_t GetRoom(uint16_t mtu, bool harvests);

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    Report report;
    uint8_t version = 0;
};

/// Opens a frame of the sink's broadcast. `count` CommandHeaders follow it.
class BroadcastHeader : public Header
{
  public:
    static constexpr uint32_t SIZE = 7;

    /// How many commands fit in a frame.
    static uint32_t GetRoom(uint16_t mtu);

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    uint32_t firstSource = 0;
    uint16_t count = 0;
};

/// What one source is to do until further notice.
class CommandHeader : public Header
{
  public:
    static constexpr uint32_t SIZE = 9;

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    uint8_t path = 0;
    double ratePps = 0;
    uint8_t haste = 0;   ///< It is to report 2^haste times in a period.
    uint8_t version = 0; ///< Of the paths that it is to use.
};

/// An errand of an adaptive sink, on its way.
class ErrandHeader : public Header
{
  public:
    /// An errand that asks is this many bytes longer than one that installs.
    static constexpr uint16_t ASK_SIZE = 4;

    /// How many nodes fit in the frame of an errand that installs.
    static uint32_t GetRoom(uint16_t mtu);

    static TypeId GetTypeId();
    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    Errand errand;
    uint16_t place = 0; ///< On the walk, of the node that this frame is for.
    bool returning = false;
};

} // namespace ns3::hdr

#endif
