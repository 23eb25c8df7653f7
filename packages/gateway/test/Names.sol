// SPDX-License-Identifier: MIT
pragma solidity ^0.8.0;

// As much of ENS as resolving a name needs. Anybody may set any record.

contract Registry {
    mapping(bytes32 => address) public resolver;

    function set(bytes32 node, address value) external {
        resolver[node] = value;
    }
}

contract OldResolver {
    mapping(bytes32 => bytes32) public content;

    function setContent(bytes32 node, bytes32 value) external {
        content[node] = value;
    }
}

contract Resolver is OldResolver {
    mapping(bytes32 => bytes) public contenthash;

    function setContenthash(bytes32 node, bytes calldata value) external {
        contenthash[node] = value;
    }
}
