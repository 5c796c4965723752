#include "engine/session/results/failure.h"

namespace cachescope {
namespace {

Failure describeFailure(const std::exception_ptr& error)
{
    using Remedy = Failure::Remedy;
    try {
        std::rethrow_exception(error);
    } catch (const UnsettledInput& unsettled) {
        return {unsettled.what(), Remedy::ImportOptions, unsettled.choices()};
    } catch (const AmbiguousInput& ambiguous) {
        return {ambiguous.what(), Remedy::ImportOptions};
    } catch (const UsageError& usage) {
        return {usage.what(), Remedy::ImportOptions};
    } catch (const ResourceError& resource) {
        return {resource.what(), Remedy::Sampling};
    } catch (const std::bad_alloc&) {
        return {"out of memory; lower the memory limit so that data goes to disk sooner, or sample", Remedy::Sampling};
    } catch (const std::exception& other) {
        return {other.what(), Remedy::None};
    }
}

} // namespace

Failure Failure::from(const std::exception_ptr& error)
{
    Failure failure = describeFailure(error);
    failure.error = error;
    return failure;
}

} // namespace cachescope
