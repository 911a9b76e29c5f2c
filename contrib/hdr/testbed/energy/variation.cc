// SPDX-License-Identifier: GPL-2.0-only
#include "variation.h"

#include "ns3/double.h"
#include "ns3/hdr-error.h"
#include "ns3/integer.h"
#include "ns3/object-factory.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>
#include <sstream>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// What the value of a parameter may be.
enum class Range
{
    ANY,
    NOT_NEGATIVE,
    POSITIVE,
    COUNT,
};

using Parameters = std::map<std::string, Range>;

const std::map<std::string, Parameters>&
GetDistributions()
{
    static const std::map<std::string, Parameters> distributions = {
        {"Constant", {{"Constant", Range::NOT_NEGATIVE}}},
        {"Uniform", {{"Min", Range::ANY}, {"Max", Range::ANY}}},
        {"Triangular", {{"Min", Range::ANY}, {"Mean", Range::ANY}, {"Max", Range::ANY}}},
        {"Normal",
         {{"Mean", Range::ANY}, {"Variance", Range::NOT_NEGATIVE}, {"Bound", Range::POSITIVE}}},
        {"LogNormal", {{"Mu", Range::ANY}, {"Sigma", Range::NOT_NEGATIVE}}},
        {"Exponential", {{"Mean", Range::POSITIVE}, {"Bound", Range::NOT_NEGATIVE}}},
        {"Weibull",
         {{"Scale", Range::POSITIVE}, {"Shape", Range::POSITIVE}, {"Bound", Range::NOT_NEGATIVE}}},
        {"Pareto",
         {{"Scale", Range::POSITIVE}, {"Shape", Range::POSITIVE}, {"Bound", Range::NOT_NEGATIVE}}},
        {"Gamma", {{"Alpha", Range::POSITIVE}, {"Beta", Range::POSITIVE}}},
        {"Erlang", {{"K", Range::COUNT}, {"Lambda", Range::POSITIVE}}},
    };
    return distributions;
}

template <typename Map>
std::string
ListKeys(const Map& map)
{
    std::string list;
    for (const auto& entry : map)
    {
        list += (list.empty() ? "" : ", ") + entry.first;
    }
    return list;
}

void
SetParameter(ObjectFactory& factory, const Parameters& parameters, const std::string& setting)
{
    const std::string name = setting.substr(0, setting.find('='));
    const auto parameter = parameters.find(name);
    if (parameter == parameters.end() || name == setting)
    {
        throw InputError("'" + setting + "' is not NAME=NUMBER with one of " +
                         ListKeys(parameters));
    }
    std::istringstream stream(setting.substr(name.size() + 1));
    double value = 0;
    if (!(stream >> value) || !stream.eof() || std::abs(value) > 1e100)
    {
        throw InputError(name + " is not a number");
    }
    const Range range = parameter->second;
    if (range == Range::COUNT)
    {
        if (value < 1 || value > 1000 || value != std::floor(value))
        {
            throw InputError(name + " must be a whole number from 1 to 1000");
        }
        factory.Set(name, IntegerValue(static_cast<int64_t>(value)));
        return;
    }
    if ((range == Range::NOT_NEGATIVE && value < 0) || (range == Range::POSITIVE && value <= 0))
    {
        throw InputError(name +
                         (range == Range::POSITIVE ? " must be above 0" : " must not be negative"));
    }
    factory.Set(name, DoubleValue(value));
}

/// ns-3 draws again and again until a value is within its bound, so a tight one never ends.
void
CheckTogether(const std::string& kind, const RandomVariableStream& variable)
{
    const auto get = [&variable](const std::string& name) {
        DoubleValue value;
        variable.GetAttribute(name, value);
        return value.Get();
    };
    double accepted = 1;
    if (kind == "Normal")
    {
        accepted = std::erf(get("Bound") / std::sqrt(2 * get("Variance")));
    }
    else if (kind == "Exponential" && get("Bound") > 0)
    {
        accepted = -std::expm1(-get("Bound") / get("Mean"));
    }
    else if (kind == "Weibull" && get("Bound") > 0)
    {
        accepted = -std::expm1(-std::pow(get("Bound") / get("Scale"), get("Shape")));
    }
    else if (kind == "Pareto" && get("Bound") > 0)
    {
        accepted = 1 - std::pow(get("Scale") / get("Bound"), get("Shape"));
    }
    if (accepted < 0.01)
    {
        throw InputError("Bound rejects more than 99% of the draws");
    }
    if ((kind == "Uniform" || kind == "Triangular") && get("Min") > get("Max"))
    {
        throw InputError("Min is above Max");
    }
    if (kind == "Triangular")
    {
        const double mode = 3 * get("Mean") - get("Min") - get("Max");
        if (get("Min") == get("Max") || mode < get("Min") || mode > get("Max"))
        {
            throw InputError("Mean must lie in the middle third between Min and Max");
        }
    }
    if (kind == "LogNormal" && get("Mu") + 10 * get("Sigma") > 200)
    {
        throw InputError("Mu and Sigma are so great that a draw could overflow");
    }
}

/// Aggregated to a variable that a harvester draws from.
class Taken : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::hdr::Taken").SetParent<Object>().HideFromDocumentation();
        return tid;
    }

    bool warned = false;
};

} // namespace

Ptr<RandomVariableStream>
TakeVariation(const Ptr<RandomVariableStream>& variable)
{
    const auto taken = variable->GetObject<Taken>();
    if (!taken)
    {
        variable->AggregateObject(CreateObject<Taken>());
        return variable;
    }
    const TypeId type = variable->GetInstanceTypeId();
    if (type.GetGroupName() != "Core" || !type.HasConstructor() ||
        DynamicCast<EmpiricalRandomVariable>(variable) ||
        DynamicCast<DeterministicRandomVariable>(variable))
    {
        if (!std::exchange(taken->warned, true))
        {
            std::cerr << "hdr: warning: several harvesters share one " << type.GetName()
                      << ", which cannot be copied, so the draws of each depend on the others. "
                      << "Give each harvester a Variation of its own\n";
        }
        return variable;
    }
    ObjectFactory factory(type.GetName());
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const auto attribute = type.GetAttribute(i);
        const Ptr<AttributeValue> value = attribute.checker->Create();
        if (attribute.accessor->Get(PeekPointer(variable), *value))
        {
            factory.Set(attribute.name, *value);
        }
    }
    const auto copy = factory.Create<RandomVariableStream>();
    copy->SetAntithetic(variable->IsAntithetic());
    return TakeVariation(copy);
}

Ptr<RandomVariableStream>
MakeVariation(const std::string& text)
{
    std::string compact = text;
    compact.erase(std::remove(compact.begin(), compact.end(), ' '), compact.end());
    const std::string type = compact.substr(0, compact.find('['));
    const auto& distributions = GetDistributions();
    const auto found =
        std::find_if(distributions.begin(), distributions.end(), [&](const auto& entry) {
            return type == "ns3::" + entry.first + "RandomVariable";
        });
    if (found == distributions.end())
    {
        throw InputError("'" + type + "' is not ns3::<Kind>RandomVariable with one of " +
                         ListKeys(distributions));
    }
    ObjectFactory factory(type);
    if (type != compact)
    {
        if (compact.back() != ']')
        {
            throw InputError("the list of parameters does not end in ]");
        }
        std::istringstream list(compact.substr(type.size() + 1, compact.size() - type.size() - 2));
        for (std::string setting; std::getline(list, setting, '|');)
        {
            SetParameter(factory, found->second, setting);
        }
    }
    const auto variable = factory.Create<RandomVariableStream>();
    CheckTogether(found->first, *variable);
    return variable;
}

} // namespace ns3::hdr
