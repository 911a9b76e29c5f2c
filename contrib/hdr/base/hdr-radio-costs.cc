// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-radio-costs.h"

#include "text.h"

#include "ns3/hdr-error.h"

namespace ns3::hdr
{

namespace
{

constexpr double TSCH_VOLTS = 3;

/// An 802.15.4 MAC header with short addresses and one PAN identifier.
constexpr uint32_t MAC_HEADER_BYTES = 9;

/// For each frame, and for each of its bytes.
struct Cost
{
    double fixedJ = 0;
    double perByteJ = 0;
};

/// A control frame costs what a data frame of its length does.
RadioCosts
MakeCosts(Cost transmit, Cost receive)
{
    RadioCosts costs{transmit.fixedJ, receive.fixedJ, 0, transmit.fixedJ, receive.fixedJ};
    costs.transmitPerByteJ = costs.controlTransmitPerByteJ = transmit.perByteJ;
    costs.receivePerByteJ = costs.controlReceivePerByteJ = receive.perByteJ;
    return costs;
}

Cost
FromMicrocoulombs(double fixed, double perByte = 0)
{
    return {io::RoundDecimal(fixed * TSCH_VOLTS * 1e-6),
            io::RoundDecimal(perByte * TSCH_VOLTS * 1e-6)};
}

/// A tag with cells of its own sleeps through its neighbours' frames, and so overhears nothing.
RadioProfile
MakeTsch(const std::string& name, Cost transmit, Cost receive, Cost broadcast, Cost idleSecond)
{
    RadioCosts costs = MakeCosts(transmit, receive);
    costs.broadcastReceiveJ = broadcast.fixedJ;
    costs.broadcastReceivePerByteJ = broadcast.perByteJ;
    costs.headerBytes = MAC_HEADER_BYTES;
    costs.acksIncluded = true;
    costs.omitsSlotWait = true;
    costs.idleW = idleSecond.fixedJ;
    return {name, costs, TSCH_VOLTS};
}

/// The EnHANTs prototype's radio chips take 0.28 nJ for a bit sent and 1.65 nJ for one received.
RadioProfile
MakeUwb()
{
    RadioCosts costs = MakeCosts({0, 8 * 0.28e-9}, {0, 8 * 1.65e-9});
    costs.overhearJ = DATA_HEADER_BYTES * costs.receivePerByteJ;
    return {"enhants-uwb", costs, std::nullopt};
}

} // namespace

const std::vector<RadioProfile>&
ListRadioProfiles()
{
    static const std::vector<RadioProfile> PROFILES = {
        // A. Elsts's regressions in TSCH-Sim. Idling is one empty slot a second, and 16 uA asleep.
        MakeTsch("cc2650-tsch",
                 FromMicrocoulombs(36.55, 0.3454),
                 FromMicrocoulombs(38.34, 0.2444),
                 FromMicrocoulombs(21.82, 0.2589),
                 FromMicrocoulombs(21.8 + 16)),
        // The 6TiSCH simulator's mote. Idling is one empty slot a second.
        MakeTsch("6tisch",
                 FromMicrocoulombs(54.5),
                 FromMicrocoulombs(32.6),
                 FromMicrocoulombs(22.6),
                 FromMicrocoulombs(6.4)),
        MakeUwb(),
    };
    return PROFILES;
}

const RadioProfile&
FindRadioProfile(const std::string& name)
{
    std::vector<std::string> names;
    for (const RadioProfile& profile : ListRadioProfiles())
    {
        if (profile.name == name)
        {
            return profile;
        }
        names.push_back(profile.name);
    }
    throw InputError(io::Quote(name) + " is not one of " + io::Join(names, ", "));
}

} // namespace ns3::hdr
