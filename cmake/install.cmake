# cmake --install, the package for find_package(aam), and the .deb that cpack makes of them.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(layers aam_language aam_reference aam_optimized aam_oracle aam_properties)
install(TARGETS aam ${layers} EXPORT aam INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY reference optimized oracle properties DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/aam
        FILES_MATCHING PATTERN *.hpp)
install(DIRECTORY ${forwarding_root}/aam DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY corpus examples DESTINATION ${CMAKE_INSTALL_DATADIR}/aam USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/aam)
install(EXPORT aam NAMESPACE aam:: FILE aam-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(aam-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/aam-config.cmake cmake/c_libraries.cmake cmake/guided.cmake
              ${PROJECT_BINARY_DIR}/aam-config-version.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The aam project" CACHE STRING "The Maintainer field of the .deb")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The aam command, its corpus, and the C++ libraries with their CMake package.")
# The search for shared libraries is slow, and a static command has none.
if(NOT (AAM_STATIC AND AAM_CAN_LINK_STATICALLY))
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS 
    "libabsl-dev, libfmt-dev, libgmp-dev, librapidcheck-dev, libutf8proc-dev, nlohmann-json3-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, python3")
include(CPack)
