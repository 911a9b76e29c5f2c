// SPDX-License-Identifier: GPL-2.0-only
#include "checks.h"

#include "ns3/hdr-headers.h"

#include <sstream>

using namespace ns3;
using namespace ns3::hdr;

namespace
{

/// A header that is accepted lies within the packet, and is written back as it was read.
template <typename SomeHeader>
void
CheckRoundTrip(const uint8_t* data, uint32_t size)
{
    Buffer packet;
    packet.AddAtStart(size);
    packet.Begin().Write(data, size);
    SomeHeader header;
    const uint32_t used = header.Deserialize(packet.Begin());
    if (used == 0)
    {
        return;
    }
    REQUIRE(used <= size && used == header.GetSerializedSize());
    Buffer copy;
    copy.AddAtStart(used);
    header.Serialize(copy.Begin());
    REQUIRE(std::equal(data, data + used, copy.PeekData()));
    std::ostringstream text;
    header.Print(text);
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    const auto length = static_cast<uint32_t>(size);
    CheckRoundTrip<DataHeader>(data, length);
    CheckRoundTrip<ReportHeader>(data, length);
    CheckRoundTrip<BroadcastHeader>(data, length);
    CheckRoundTrip<CommandHeader>(data, length);
    CheckRoundTrip<ErrandHeader>(data, length);
    return 0;
}
