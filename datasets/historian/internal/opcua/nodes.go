package opcua

import (
	"context"
	"fmt"
	"regexp"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"

	"github.com/foulcast/foulcast/datasets/historian/internal/source"
)

var nodeIDStart = regexp.MustCompile(`^(nsu?|[isgb])=`)

// node finds a tag's node. A tag is a node id, or the string identifier of a node in just one namespace.
func (c *client) node(ctx context.Context, tag string) (*ua.NodeID, error) {
	if node, ok := c.nodes[tag]; ok {
		return node, nil
	}
	values, err := c.attributes(ctx, ua.AttributeIDValue, ua.NewNumericNodeID(0, id.Server_NamespaceArray))
	if err != nil {
		return nil, err
	}
	namespaces, _ := content(values[0]).([]string)
	var node *ua.NodeID
	if nodeIDStart.MatchString(tag) {
		node, err = parseNode(tag, namespaces)
	} else {
		node, err = c.search(ctx, tag, len(namespaces))
	}
	if err == nil {
		c.nodes[tag] = node
	}
	return node, err
}

func parseNode(tag string, namespaces []string) (*ua.NodeID, error) {
	parsed, err := ua.ParseExpandedNodeID(tag, namespaces)
	if err != nil {
		return nil, fmt.Errorf("%w: %w. Write a node id like ns=2;s=TI-101", source.ErrTag, err)
	}
	// Parsed again from its text, it loses the flag that says a namespace's URI follows.
	return ua.ParseNodeID(parsed.NodeID.String())
}

func (c *client) search(ctx context.Context, name string, namespaces int) (*ua.NodeID, error) {
	candidates := make([]*ua.NodeID, max(namespaces, 1))
	for i := range candidates {
		candidates[i] = ua.NewStringNodeID(uint16(i), name)
	}
	classes, err := c.attributes(ctx, ua.AttributeIDNodeClass, candidates...)
	if err != nil {
		return nil, err
	}
	var found []*ua.NodeID
	for i, class := range classes {
		if good(class.Status) {
			found = append(found, candidates[i])
		}
	}
	switch len(found) {
	case 0:
		return nil, fmt.Errorf("%w: no node has that name. Check it, or give an id like ns=2;s=TI-101", source.ErrTag)
	case 1:
		return found[0], nil
	}
	return nil, fmt.Errorf("%w: it could be any of %q. Give the node id", source.ErrTag, found)
}

// attributes reads one attribute of each node.
func (c *client) attributes(ctx context.Context, which ua.AttributeID, nodes ...*ua.NodeID) ([]*ua.DataValue, error) {
	request := &ua.ReadRequest{TimestampsToReturn: ua.TimestampsToReturnNeither}
	for _, node := range nodes {
		request.NodesToRead = append(request.NodesToRead,
			&ua.ReadValueID{NodeID: node, AttributeID: which, DataEncoding: &ua.QualifiedName{}})
	}
	response, err := ask[*ua.ReadResponse](ctx, c.session, request)
	if err != nil {
		return nil, err
	}
	if len(response.Results) != len(nodes) {
		return nil, ua.StatusBadUnknownResponse
	}
	return response.Results, nil
}

func content(v *ua.DataValue) any {
	if v.Value == nil {
		return nil
	}
	return v.Value.Value()
}

// Unit returns the node's EngineeringUnits property, if it has one.
func (c *client) Unit(ctx context.Context, tag string) (string, error) {
	var unit string
	err := c.withNode(ctx, tag, func(node *ua.NodeID) error {
		path := &ua.BrowsePath{StartingNode: node, RelativePath: &ua.RelativePath{Elements: []*ua.RelativePathElement{{
			ReferenceTypeID: ua.NewNumericNodeID(0, id.HasProperty),
			TargetName:      &ua.QualifiedName{Name: "EngineeringUnits"},
		}}}}
		request := &ua.TranslateBrowsePathsToNodeIDsRequest{BrowsePaths: []*ua.BrowsePath{path}}
		found, err := ask[*ua.TranslateBrowsePathsToNodeIDsResponse](ctx, c.session, request)
		if err != nil || len(found.Results) == 0 || len(found.Results[0].Targets) == 0 {
			return err
		}
		values, err := c.attributes(ctx, ua.AttributeIDValue, found.Results[0].Targets[0].TargetID.NodeID)
		if err != nil {
			return err
		}
		if object, ok := content(values[0]).(*ua.ExtensionObject); ok {
			if information, ok := object.Value.(*ua.EUInformation); ok {
				unit = information.DisplayName.Text
			}
		}
		return nil
	})
	return unit, err
}
