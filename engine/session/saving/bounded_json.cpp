#include "engine/session/saving/bounded_json.h"

#include "engine/core/errors.h"

#include <nlohmann/json.hpp>

namespace cachescope {
namespace {

/// The library copies and destroys nested values recursively.
constexpr std::size_t deepestNesting = 16;
/// An object that keeps its members in order compares each new name with all before it. This many comparisons take a
/// fraction of a second, and allow one object of some 10,000 members.
constexpr std::uint64_t mostComparisons = 50'000'000;
/// A small object costs little more than reading it, so any number of them is allowed.
constexpr std::uint64_t freeMembers = 64;

/// Checks the limits without building anything. The library's own hook for that, a parser callback, searches the whole
/// of an array after each object in it.
class LimitChecker : public Json::json_sax_t
{
public:
    bool start_object(std::size_t) override { return enter(); }
    bool start_array(std::size_t) override { return enter(); }
    bool end_object() override { return leave(); }
    bool end_array() override { return leave(); }
    bool key(Json::string_t&) override
    {
        const std::uint64_t earlier = m_members.back()++;
        m_comparisons += earlier > freeMembers ? earlier : 0;
        return m_comparisons <= mostComparisons;
    }

    bool null() override { return true; }
    bool boolean(bool) override { return true; }
    bool number_integer(Json::number_integer_t) override { return true; }
    bool number_unsigned(Json::number_unsigned_t) override { return true; }
    bool number_float(Json::number_float_t, const Json::string_t&) override { return true; }
    bool string(Json::string_t&) override { return true; }
    bool binary(Json::binary_t&) override { return true; }
    bool parse_error(std::size_t, const std::string&, const Json::exception& error) override { throw error; }

private:
    bool enter()
    {
        m_members.push_back(0);
        return m_members.size() <= deepestNesting;
    }
    bool leave()
    {
        m_members.pop_back();
        return true;
    }

    /// Of each object or array that is open.
    std::vector<std::uint64_t> m_members;
    std::uint64_t m_comparisons = 0;
};

} // namespace

Json parseBoundedJson(std::istream& file)
{
    LimitChecker checker;
    if (!Json::sax_parse(file, &checker))
        throw InputError("is not a CacheScope analysis: its JSON is nested too deeply, or has too large an object");
    file.clear();
    file.seekg(0);
    return Json::parse(file);
}

} // namespace cachescope
