// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-headers.h"

#include <cmath>
#include <cstring>

namespace ns3::hdr
{

NS_OBJECT_ENSURE_REGISTERED(DataHeader);
NS_OBJECT_ENSURE_REGISTERED(ReportHeader);
NS_OBJECT_ENSURE_REGISTERED(BroadcastHeader);
NS_OBJECT_ENSURE_REGISTERED(CommandHeader);
NS_OBJECT_ENSURE_REGISTERED(ErrandHeader);

namespace
{

constexpr uint32_t REPORT_FIXED_SIZE = 12;
constexpr uint32_t LEVEL_SIZE = 8;
constexpr uint32_t ERRAND_FIXED_SIZE = 18;
constexpr uint32_t NODE_SIZE = 3;
constexpr uint8_t IDLE_BIT = 0x80;
constexpr uint8_t HARVESTS_BIT = 0x40;

/// What a report holds of one relay.
uint32_t
GetEntrySize(bool harvests)
{
    return harvests ? 2 * LEVEL_SIZE : LEVEL_SIZE;
}

template <typename T>
TypeId
Register(const char* name)
{
    return TypeId(name).SetParent<Header>().SetGroupName("Hdr").AddConstructor<T>();
}

bool
Opens(Buffer::Iterator& at, PacketType type, uint32_t size)
{
    return at.GetRemainingSize() >= size && at.ReadU8() == static_cast<uint8_t>(type);
}

void
WriteRoute(Buffer::Iterator& at, uint32_t route, uint8_t version)
{
    at.WriteHtonU32(uint32_t{version} << 24 | route);
}

void
ReadRoute(Buffer::Iterator& at, uint32_t& route, uint8_t& version)
{
    const uint32_t both = at.ReadNtohU32();
    route = both & 0xFFFFFF;
    version = both >> 24;
}

// Buffer::Iterator's own functions for 64 bits are several times slower.
void
Write64(Buffer::Iterator& at, uint64_t bits)
{
    at.WriteHtonU32(bits >> 32);
    at.WriteHtonU32(static_cast<uint32_t>(bits));
}

uint64_t
Read64(Buffer::Iterator& at)
{
    const uint64_t high = at.ReadNtohU32();
    return high << 32 | at.ReadNtohU32();
}

void
WriteAmount(Buffer::Iterator& at, double amount)
{
    uint64_t bits = 0;
    std::memcpy(&bits, &amount, sizeof bits);
    Write64(at, bits);
}

/// False unless it is finite and not negative.
bool
ReadAmount(Buffer::Iterator& at, double& amount)
{
    const uint64_t bits = Read64(at);
    std::memcpy(&amount, &bits, sizeof amount);
    return std::isfinite(amount) && amount >= 0;
}

void
WriteRoughAmount(Buffer::Iterator& at, double amount)
{
    const auto single = static_cast<float>(amount);
    uint32_t bits = 0;
    std::memcpy(&bits, &single, sizeof bits);
    at.WriteHtonU32(bits);
}

bool
ReadRoughAmount(Buffer::Iterator& at, double& amount)
{
    float single = -1;
    if (at.GetRemainingSize() >= sizeof single)
    {
        const uint32_t bits = at.ReadNtohU32();
        std::memcpy(&single, &bits, sizeof single);
    }
    amount = single;
    return std::isfinite(amount) && amount >= 0;
}

} // namespace

TypeId
DataHeader::GetTypeId()
{
    static TypeId tid = Register<DataHeader>("ns3::hdr::DataHeader");
    return tid;
}

TypeId
DataHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
DataHeader::GetSerializedSize() const
{
    return SIZE;
}

void
DataHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(static_cast<uint8_t>(PacketType::DATA));
    WriteRoute(start, route, version);
    start.WriteHtonU16(protocol);
    Write64(start, offeredNs);
}

uint32_t
DataHeader::Deserialize(Buffer::Iterator start)
{
    if (!Opens(start, PacketType::DATA, SIZE))
    {
        return 0;
    }
    ReadRoute(start, route, version);
    protocol = start.ReadNtohU16();
    offeredNs = Read64(start);
    return SIZE;
}

std::optional<std::pair<uint32_t, uint8_t>>
DataHeader::PeekPath(const Packet& packet)
{
    std::array<uint8_t, 5> bytes{};
    if (packet.GetSize() < SIZE)
    {
        return std::nullopt;
    }
    packet.CopyData(bytes.data(), bytes.size());
    return {{bytes[2] << 16 | bytes[3] << 8 | bytes[4], bytes[1]}};
}

void
DataHeader::Print(std::ostream& os) const
{
    os << "source " << route / 2 << " path " << route % 2 << " offered at " << offeredNs << " ns";
}

uint32_t
ReportHeader::GetRoom(uint16_t mtu)
{
    return GetRoom(mtu, false);
}

uint32_t
ReportHeader::GetRoom(uint16_t mtu, bool harvests)
{
    return mtu < REPORT_FIXED_SIZE ? 0 : (mtu - REPORT_FIXED_SIZE) / GetEntrySize(harvests);
}

TypeId
ReportHeader::GetTypeId()
{
    static TypeId tid = Register<ReportHeader>("ns3::hdr::ReportHeader");
    return tid;
}

TypeId
ReportHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
ReportHeader::GetSerializedSize() const
{
    return REPORT_FIXED_SIZE + GetEntrySize(report.harvestsJ.has_value()) * report.levelsJ.size();
}

void
ReportHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(static_cast<uint8_t>(PacketType::REPORT));
    WriteRoute(start, report.route, version);
    start.WriteHtonU32(report.firstRelay);
    start.WriteU8(report.dozeOrder | (report.idle ? IDLE_BIT : 0) |
                  (report.harvestsJ ? HARVESTS_BIT : 0));
    start.WriteHtonU16(report.levelsJ.size());
    for (size_t i = 0; i < report.levelsJ.size(); ++i)
    {
        WriteAmount(start, report.levelsJ[i]);
        if (report.harvestsJ)
        {
            WriteAmount(start, report.harvestsJ->at(i));
        }
    }
}

uint32_t
ReportHeader::Deserialize(Buffer::Iterator start)
{
    if (!Opens(start, PacketType::REPORT, REPORT_FIXED_SIZE))
    {
        return 0;
    }
    ReadRoute(start, report.route, version);
    report.firstRelay = start.ReadNtohU32();
    const uint8_t order = start.ReadU8();
    report.dozeOrder = order & ~(IDLE_BIT | HARVESTS_BIT);
    const bool harvests = (order & HARVESTS_BIT) != 0;
    report.idle = (order & IDLE_BIT) != 0;
    const uint16_t count = start.ReadNtohU16();
    if (start.GetRemainingSize() < GetEntrySize(harvests) * count)
    {
        return 0;
    }
    report.levelsJ.resize(count);
    report.harvestsJ = harvests ? std::optional(std::vector<double>(count)) : std::nullopt;
    for (size_t i = 0; i < count; ++i)
    {
        if (!ReadAmount(start, report.levelsJ[i]) ||
            (harvests && !ReadAmount(start, (*report.harvestsJ)[i])))
        {
            return 0;
        }
    }
    return GetSerializedSize();
}

void
ReportHeader::Print(std::ostream& os) const
{
    os << "source " << report.route / 2 << " path " << report.route % 2 << " doze order "
       << +report.dozeOrder << " levels from relay " << report.firstRelay << ":";
    for (double levelJ : report.levelsJ)
    {
        os << ' ' << levelJ << " J";
    }
}

uint32_t
BroadcastHeader::GetRoom(uint16_t mtu)
{
    return mtu < SIZE ? 0 : (mtu - SIZE) / CommandHeader::SIZE;
}

TypeId
BroadcastHeader::GetTypeId()
{
    static TypeId tid = Register<BroadcastHeader>("ns3::hdr::BroadcastHeader");
    return tid;
}

TypeId
BroadcastHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
BroadcastHeader::GetSerializedSize() const
{
    return SIZE;
}

void
BroadcastHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(static_cast<uint8_t>(PacketType::BROADCAST));
    start.WriteHtonU32(firstSource);
    start.WriteHtonU16(count);
}

uint32_t
BroadcastHeader::Deserialize(Buffer::Iterator start)
{
    if (!Opens(start, PacketType::BROADCAST, SIZE))
    {
        return 0;
    }
    firstSource = start.ReadNtohU32();
    count = start.ReadNtohU16();
    return SIZE;
}

void
BroadcastHeader::Print(std::ostream& os) const
{
    os << count << " commands from source " << firstSource;
}

TypeId
CommandHeader::GetTypeId()
{
    static TypeId tid = Register<CommandHeader>("ns3::hdr::CommandHeader");
    return tid;
}

TypeId
CommandHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
CommandHeader::GetSerializedSize() const
{
    return SIZE;
}

void
CommandHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(path | haste << 1 | version << 4);
    WriteAmount(start, ratePps);
}

uint32_t
CommandHeader::Deserialize(Buffer::Iterator start)
{
    if (start.GetRemainingSize() < SIZE)
    {
        return 0;
    }
    const uint8_t byte = start.ReadU8();
    path = byte & 1;
    haste = byte >> 1 & 7;
    version = byte >> 4;
    return ReadAmount(start, ratePps) ? SIZE : 0;
}

void
CommandHeader::Print(std::ostream& os) const
{
    os << "path " << +path << " at " << ratePps << " pkt/s";
}

uint32_t
ErrandHeader::GetRoom(uint16_t mtu)
{
    return mtu < ERRAND_FIXED_SIZE ? 0 : (mtu - ERRAND_FIXED_SIZE) / NODE_SIZE;
}

TypeId
ErrandHeader::GetTypeId()
{
    static TypeId tid = Register<ErrandHeader>("ns3::hdr::ErrandHeader");
    return tid;
}

TypeId
ErrandHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
ErrandHeader::GetSerializedSize() const
{
    return ERRAND_FIXED_SIZE + (errand.kind == Errand::Kind::ASK ? ASK_SIZE : 0) +
           NODE_SIZE * errand.walk.size();
}

void
ErrandHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(static_cast<uint8_t>(PacketType::ERRAND));
    WriteRoute(start, errand.route, errand.version);
    start.WriteU8(static_cast<uint8_t>(errand.kind) << 1 | (returning ? 1 : 0) |
                  (errand.senses ? 4 : 0));
    start.WriteHtonU16(place);
    start.WriteHtonU16(errand.walk.size());
    WriteAmount(start, errand.harvestedJ);
    if (errand.kind == Errand::Kind::ASK)
    {
        WriteRoughAmount(start, errand.spendableJ);
    }
    for (NodeIndex node : errand.walk)
    {
        start.WriteU8(node >> 16);
        start.WriteHtonU16(static_cast<uint16_t>(node));
    }
}

uint32_t
ErrandHeader::Deserialize(Buffer::Iterator start)
{
    if (!Opens(start, PacketType::ERRAND, ERRAND_FIXED_SIZE))
    {
        return 0;
    }
    ReadRoute(start, errand.route, errand.version);
    const uint8_t flags = start.ReadU8();
    errand.kind = static_cast<Errand::Kind>(flags >> 1 & 1);
    errand.senses = (flags & 4) != 0;
    returning = (flags & 1) != 0;
    place = start.ReadNtohU16();
    const uint16_t count = start.ReadNtohU16();
    if (!ReadAmount(start, errand.harvestedJ) || flags > 7 || count < 2 || place >= count ||
        (errand.kind == Errand::Kind::ASK && !ReadRoughAmount(start, errand.spendableJ)) ||
        start.GetRemainingSize() < NODE_SIZE * count)
    {
        return 0;
    }
    errand.walk.resize(count);
    for (NodeIndex& node : errand.walk)
    {
        node = uint32_t{start.ReadU8()} << 16;
        node |= start.ReadNtohU16();
    }
    return GetSerializedSize();
}

void
ErrandHeader::Print(std::ostream& os) const
{
    os << (errand.kind == Errand::Kind::ASK ? "ask" : "install") << (returning ? ", back" : ", out")
       << " at place " << place << " of";
    for (NodeIndex node : errand.walk)
    {
        os << ' ' << node;
    }
}

} // namespace ns3::hdr
