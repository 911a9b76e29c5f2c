// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_VARIATION_H
#define HDR_VARIATION_H

#include "ns3/random-variable-stream.h"

namespace ns3::hdr
{

/// Makes a random variable from text such as "ns3::UniformRandomVariable[Min=0.5|Max=1.5]".
/// Throws InputError where ns-3's own parser would abort, or a draw would never end.
Ptr<RandomVariableStream> MakeVariation(const std::string& text);

/// The variable itself the first time that it is taken, and after that a copy with a stream of its
/// own. One that is more than its attributes cannot be copied: it is shared, with a warning.
Ptr<RandomVariableStream> TakeVariation(const Ptr<RandomVariableStream>& variable);

} // namespace ns3::hdr

#endif
