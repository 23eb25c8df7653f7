// SPDX-License-Identifier: MIT
pragma solidity ^0.8.20;

/// Emits the events of Swarm's PostageStamp contract, and keeps its own account to check a listener against.
contract Postage {
    event BatchCreated(bytes32 indexed id, uint256 paid, uint256 value, address owner, uint8 depth, uint8 bucketDepth, bool fixedSlots);
    event BatchTopUp(bytes32 indexed id, uint256 paid, uint256 value);
    event BatchDepthIncrease(bytes32 indexed id, uint8 depth, uint256 value);
    event PriceUpdate(uint256 price);

    mapping(bytes32 => uint256) public values;
    mapping(bytes32 => uint8) depths;
    uint256 price;
    uint256 pricedAt;
    uint256 chargedBefore;

    function charged() public view returns (uint256) {
        return chargedBefore + (block.number - pricedAt) * price;
    }

    function setPrice(uint256 next) external {
        (chargedBefore, pricedAt, price) = (charged(), block.number, next);
        emit PriceUpdate(next);
    }

    function buy(bytes32 id, uint256 amount, uint8 depth) external {
        (values[id], depths[id]) = (charged() + amount, depth);
        emit BatchCreated(id, amount << depth, values[id], msg.sender, depth, 16, true);
    }

    function topUp(bytes32 id, uint256 amount) external {
        emit BatchTopUp(id, amount << depths[id], values[id] += amount);
    }

    function dilute(bytes32 id, uint8 depth) external {
        (values[id], depths[id]) = (charged() + ((values[id] - charged()) >> (depth - depths[id])), depth);
        emit BatchDepthIncrease(id, depth, values[id]);
    }
}
