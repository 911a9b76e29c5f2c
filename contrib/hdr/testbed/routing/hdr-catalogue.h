// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CATALOGUE_H
#define HDR_CATALOGUE_H

#include "ns3/hdr-settings.h"
#include "ns3/object.h"

// The classes that a scenario can name are found by their TypeIds. So a library adds its own just
// by being loaded.

namespace ns3::hdr
{

/// Such as "rpl-energy" for ns3::hdr::RplEnergy.
std::string NameInScenario(TypeId type);

/// The subclasses that have a constructor, by that name. Throws InputError if two share one.
std::map<std::string, TypeId> ListSubclasses(TypeId base);

/// Makes the subclass with that name, with those of Settings::attributes that it has. Throws
/// InputError, naming `key`, if there is none, or an attribute refuses its value.
Ptr<Object> MakeNamed(TypeId base,
                      const std::string& key,
                      const std::string& name,
                      const Settings& settings);

template <typename Base>
Ptr<Base>
MakeNamed(const std::string& key, const std::string& name, const Settings& settings)
{
    return DynamicCast<Base>(MakeNamed(Base::GetTypeId(), key, name, settings));
}

} // namespace ns3::hdr

#endif
