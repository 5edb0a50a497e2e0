//! Mesh, landmark and text files as people save them.
