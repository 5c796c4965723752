#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <typeindex>

namespace cachescope {

/// Holds one value of each of any number of types, so that a feature can keep its choices in a view without the view
/// knowing of it. A type needs a default value and ==. Copies are cheap.
class FeatureChoices
{
public:
    /// The default value, until another is set.
    template <typename Choice>
    Choice get() const
    {
        const auto found = m_entries.find(typeid(Choice));
        return found == m_entries.end() ? Choice() : *static_cast<const Choice*>(found->second.value.get());
    }

    template <typename Choice>
    void set(const Choice& choice)
    {
        const auto isEqual = [](const void* one, const void* other) {
            return *static_cast<const Choice*>(one) == *static_cast<const Choice*>(other);
        };
        if (choice == Choice())
            m_entries.erase(typeid(Choice));
        else
            m_entries.insert_or_assign(typeid(Choice), Entry{std::make_shared<const Choice>(choice), isEqual});
    }

    bool operator==(const FeatureChoices&) const = default;

private:
    struct Entry
    {
        std::shared_ptr<const void> value;
        bool (*isEqual)(const void*, const void*);

        bool operator==(const Entry& other) const { return isEqual(value.get(), other.value.get()); }
    };

    std::map<std::type_index, Entry> m_entries;
};

} // namespace cachescope
