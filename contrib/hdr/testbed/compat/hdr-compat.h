// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_COMPAT_H
#define HDR_COMPAT_H

// All that differs between the ns-3 versions that hdr builds with.

#include "ns3/application.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-channel.h"

// These namespaces exist from ns-3.42. Declared here, they can be used with any version.
namespace ns3::energy
{
}

namespace ns3::lrwpan
{
}

namespace ns3::hdr
{

using namespace ns3::energy;
using namespace ns3::lrwpan;

// Each of these classes has a function that overrides one in some versions only. clang warns of a
// missing `override` in a class that has the word elsewhere, so neither has it at all.
// NOLINTBEGIN(modernize-use-override)

/// An Application with a virtual AssignStreams, which ns-3's own has only from ns-3.42.
class ApplicationWithStreams : public Application
{
  public:
    /// Returns the number of streams taken.
    virtual int64_t AssignStreams(int64_t /* stream */)
    {
        return 0;
    }
};

/// A SpectrumChannel that finds its receivers by itself. That of ns-3.35 has no RemoveRx.
class SelfWiredSpectrumChannel : public SpectrumChannel
{
  public:
    virtual void AddRx(Ptr<SpectrumPhy> /* phy */)
    {
    }

    virtual void RemoveRx(Ptr<SpectrumPhy> /* phy */)
    {
    }
};

// NOLINTEND(modernize-use-override)

/// Sets the sequence number of an LrWpanMac's next frame. Early versions draw it from a stream
/// that AssignStreams does not reach; those that hide the member draw it from one that it does.
template <typename Mac>
auto
SetSequenceNumber(Mac& mac, uint8_t number, int /* preferred */) -> decltype(void(mac.m_macDsn))
{
    mac.m_macDsn = number;
}

template <typename Mac>
void
SetSequenceNumber(Mac& /* mac */, uint8_t /* number */, long /* fallback */)
{
}

} // namespace ns3::hdr

#endif
