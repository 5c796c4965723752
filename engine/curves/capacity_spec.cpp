#include "engine/curves/capacity_spec.h"

#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {
namespace {

std::optional<CapacitySpec> tryParse(std::string_view text)
{
    if (text.ends_with('%')) {
        const auto percentage = parseReal(trimmed(text.substr(0, text.size() - 1)));
        if (!percentage || *percentage <= 0 || *percentage > 1e6)
            return std::nullopt;
        const auto share = static_cast<std::uint64_t>(std::llround(*percentage * (CapacitySpec::wholeShare / 100.0)));
        return CapacitySpec{CapacitySpec::Kind::Share, std::max<std::uint64_t>(share, 1)};
    }
    if (const auto count = parseCount(text))
        return CapacitySpec{CapacitySpec::Kind::Items, *count};
    const auto bytes = parseBytes(text);
    return bytes ? std::optional(CapacitySpec{CapacitySpec::Kind::Bytes, bytes->count()}) : std::nullopt;
}

} // namespace

std::optional<std::string> exactShortBytes(Bytes bytes)
{
    std::string text = shortBytes(static_cast<double>(bytes.count()), 5);
    constexpr std::uint64_t kibibyte = 1024;
    if (parseBytes(text) != bytes && bytes.count() < 100'000 * kibibyte)
        text = groupedDigits(bytes.count() / kibibyte) + " KiB";
    return parseBytes(text) == bytes ? std::optional(std::move(text)) : std::nullopt;
}

CapacitySpec CapacitySpec::parse(std::string_view text)
{
    const auto spec = tryParse(trimmed(text));
    if (!spec || spec->amount == 0 || spec->amount > INT64_MAX)
        throw UsageError(fmt::format("'{}' is no capacity; give a count from 1 (4096), bytes (32KiB) or a share of the "
                                     "footprint (10%)",
                                     printable(text)));
    return *spec;
}

CapacitySpec CapacitySpec::of(Capacity capacity)
{
    return {capacity.unit == Unit::Bytes ? Kind::Bytes : Kind::Items, capacity.amount};
}

std::string CapacitySpec::text() const
{
    if (kind == Kind::Share)
        return significant(static_cast<double>(amount) * 100 / wholeShare, 14) + "%";
    return kind == Kind::Items ? std::to_string(amount)
                               : exactShortBytes(Bytes(amount)).value_or(fmt::format("{} B", amount));
}

std::optional<Unit> CapacitySpec::unit() const
{
    return kind == Kind::Share ? std::nullopt : std::optional(kind == Kind::Bytes ? Unit::Bytes : Unit::Items);
}

Capacity CapacitySpec::resolve(const TraceInfo& info, Unit unitOfShare) const
{
    if (kind == Kind::Items)
        return {amount, Unit::Items};
    if (kind == Kind::Share) {
        const __uint128_t part = __uint128_t{info.footprint(unitOfShare)} * amount / wholeShare;
        return {static_cast<std::uint64_t>(std::clamp<__uint128_t>(part, 1, INT64_MAX)), unitOfShare};
    }
    if (!info.blockSize) {
        requireSizes(info);
        return {amount, Unit::Bytes};
    }
    if (amount < info.blockSize->count())
        throw UsageError(
            fmt::format("a capacity of {} is less than one block of {}", text(), shortBytes(*info.blockSize)));
    return {amount / info.blockSize->count(), Unit::Items};
}

void requireSizes(const TraceInfo& info)
{
    if (info.blockSize)
        throw UsageError("this trace has blocks of one size, not sized objects; give capacities such as 32KiB instead");
    if (!info.isSized)
        throw UsageError(fmt::format("bytes mean nothing here, since this trace has neither blocks nor object sizes; "
                                     "give a number of keys{}",
                                     info.hasAddresses ? ", or a block size if the keys are addresses" : ""),
                         info.hasAddresses ? std::vector{Setting::BlockSize} : std::vector<Setting>());
}

} // namespace cachescope
