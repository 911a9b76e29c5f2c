// SPDX-License-Identifier: GPL-2.0-only
#include "attributes.h"

#include "clock.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::hdr
{

namespace
{

template <typename Value>
struct SettingAccessor : AttributeAccessor
{
    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        const auto given = dynamic_cast<const Value&>(value).Get();
        const Setting setting = find(object);
        if constexpr (std::is_same_v<Value, StringValue>)
        {
            return setting.SetText(given);
        }
        else if constexpr (std::is_same_v<Value, TimeValue>)
        {
            setting.SetNumber(ToSeconds(given), given.IsZero());
        }
        else
        {
            setting.SetNumber(given, static_cast<double>(given) < 0);
        }
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        const Setting setting = find(const_cast<ObjectBase*>(object));
        auto* typed = dynamic_cast<Value*>(&value);
        if constexpr (std::is_same_v<Value, StringValue>)
        {
            return typed && (typed->Set(setting.GetText()), true);
        }
        else if constexpr (std::is_same_v<Value, TimeValue>)
        {
            return typed && (typed->Set(Seconds(setting.GetNumber().value_or(0))), true);
        }
        else
        {
            return typed && (typed->Set(setting.GetNumber().value_or(-1)), true);
        }
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

    std::function<Setting(ObjectBase*)> find;
};

} // namespace

// A checker has only the limits that no other attribute can lift. The rest are checked at the
// start.
TypeId
AddSettings(TypeId type, const SettingLister& list)
{
    const std::vector<Setting> settings = list(nullptr);
    for (size_t i = 0; i < settings.size(); ++i)
    {
        const Setting& setting = settings[i];
        const std::string path = std::string("ns3::hdr::") + setting.attribute;
        const std::string name = path.substr(path.rfind(':') + 1);
        if (path != type.GetName() + "::" + name)
        {
            continue;
        }
        const auto add = [&](auto initial, Ptr<const AttributeChecker> checker, std::string unit) {
            const auto accessor = Create<SettingAccessor<decltype(initial)>>();
            accessor->find = [list, i](ObjectBase* object) { return list(object)[i]; };
            accessor->Get(nullptr, initial);
            unit = unit.empty() ? "." : ". In" + unit + ".";
            type.AddAttribute(name, setting.help + unit, initial, accessor, checker);
        };
        const Limits& limits = setting.limits;
        const double most = setting.kind == Kind::SHARE ? limits.most : Limits().most;
        switch (setting.kind)
        {
        case Kind::TIME:
            add(TimeValue(), MakeTimeChecker(TimeStep(limits.zeroAllowed ? 0 : 1)), "");
            break;
        case Kind::TEXT:
            add(StringValue(), MakeStringChecker(), "");
            break;
        case Kind::FLAG:
            add(BooleanValue(), MakeBooleanChecker(), "");
            break;
        case Kind::WHOLE:
            add(IntegerValue(),
                MakeIntegerChecker<int32_t>(setting.GetNumber() ? 0 : -1, limits.most),
                "");
            break;
        case Kind::BYTES:
            add(UintegerValue(), MakeUintegerChecker<uint32_t>(0, limits.most), " bytes");
            break;
        default:
            add(DoubleValue(),
                MakeDoubleChecker<double>(setting.GetNumber() ? limits.least : -1, most),
                Describe(setting.kind).unit);
        }
    }
    return type;
}

} // namespace ns3::hdr
