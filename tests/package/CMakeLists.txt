cmake_minimum_required(VERSION 3.22)
project(Example CXX)

find_package(CacheScope 1.0 REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE CacheScope::engine)
