// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-catalogue.h"

#include "../../base/text.h"

#include "ns3/hdr-error.h"
#include "ns3/object-factory.h"
#include "ns3/string.h"

namespace ns3::hdr
{

std::string
NameInScenario(TypeId type)
{
    const std::string name = type.GetName();
    return io::SplitCapitals(name.substr(name.rfind(':') + 1), '-');
}

std::map<std::string, TypeId>
ListSubclasses(TypeId base)
{
    std::map<std::string, TypeId> types;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        if (const TypeId type = TypeId::GetRegistered(i);
            type.HasConstructor() && type.IsChildOf(base))
        {
            const auto [known, isNew] = types.emplace(NameInScenario(type), type);
            Require(isNew,
                    type.GetName() + " and " + known->second.GetName() + " would both be called " +
                        known->first + "; rename one");
        }
    }
    return types;
}

Ptr<Object>
MakeNamed(TypeId base, const std::string& key, const std::string& name, const Settings& settings)
{
    const std::map<std::string, TypeId> types = ListSubclasses(base);
    Require(types.count(name) > 0, key + ": " + io::Quote(name) + " is not known");
    ObjectFactory factory;
    factory.SetTypeId(types.at(name));
    const Ptr<Object> object = factory.Create();
    for (const auto& [path, value] : settings.attributes)
    {
        const size_t colons = path.rfind("::");
        TypeId owner;
        Require(colons != std::string::npos &&
                    TypeId::LookupByNameFailSafe(path.substr(0, colons), &owner),
                path + ": expected an attribute, such as ns3::hdr::Rpl::MaxLinkEtx");
        Require((owner != types.at(name) && !types.at(name).IsChildOf(owner)) ||
                    object->SetAttributeFailSafe(path.substr(colons + 2), StringValue(value)),
                path + ": " + io::Quote(value) + " is refused");
    }
    return object;
}

} // namespace ns3::hdr
