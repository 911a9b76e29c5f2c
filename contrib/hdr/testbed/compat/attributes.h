// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_ATTRIBUTES_H
#define HDR_ATTRIBUTES_H

#include "../../base/setting.h"

#include "ns3/object.h"

namespace ns3::hdr
{

/// Lists the settings of an object, or the defaults if it is null.
using SettingLister = std::function<std::vector<Setting>(ObjectBase* object)>;

TypeId AddSettings(TypeId type, const SettingLister& list);

/// Gives a type an attribute for each of the settings in its `values` that names it. One that may
/// be unset takes -1 for that, or 0 if it is a time.
template <typename Owner, typename Values>
TypeId
AddSettings(TypeId type, Values Owner::*values)
{
    return AddSettings(type, [values](ObjectBase* object) {
        static Values defaults;
        return ListSettings(object ? static_cast<Owner*>(object)->*values : defaults);
    });
}

} // namespace ns3::hdr

#endif
